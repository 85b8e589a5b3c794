import { join } from "node:path";
import { nodeEngine } from "../../harness/engine-process.js";
import { generateOnce } from "../../harness/folders.js";
import { runPythonTool } from "../../harness/python.js";
import type { Suite } from "../../harness/suite.js";
import { QUERY_NAMES } from "./workload.js";

export const tpch: Suite = {
  name: "tpch",
  title: "Queries derived from TPC-H, from Parquet (not audited TPC results)",
  queries: QUERY_NAMES,
  engines: [
    nodeEngine("flintframe", new URL("flintframe.js", import.meta.url)),
    nodeEngine("DuckDB", new URL("duckdb.js", import.meta.url)),
  ],
  ratios: [["flintframe", "DuckDB"]],
  prepare(dataFolder, scale) {
    return generateOnce(join(dataFolder, `tpch-sf${scale}`), (staging) => {
      const args = ["parquet", `--scale-factor=${scale}`, `--output-dir=${staging}`, "--quiet"];
      runPythonTool(dataFolder, "tpchgen-cli", "4.0.0", args);
    });
  },
};
