import { join } from "node:path";
import { nodeEngine, pysparkEngine } from "../../harness/engine-process.js";
import { generateOnce } from "../../harness/folders.js";
import { runPythonTool } from "../../harness/python.js";
import type { Engine, Suite } from "../../harness/suite.js";
import { QUERY_NAMES } from "./workload.js";

const flintframe = nodeEngine("flintframe", new URL("flintframe.js", import.meta.url));
const duckdb = nodeEngine("DuckDB", new URL("duckdb.js", import.meta.url));

export const tpch: Suite = {
  name: "tpch",
  title: "Queries derived from TPC-H, from Parquet (not audited TPC results)",
  queries: QUERY_NAMES,
  engines: [flintframe, duckdb, pysparkEngine("tpch")],
  ratios: [
    ["flintframe", "DuckDB"],
    ["PySpark", "flintframe"],
  ],
  prepare(dataFolder, scale) {
    return generateOnce(join(dataFolder, `tpch-sf${scale}`), (staging) => {
      const args = ["parquet", `--scale-factor=${scale}`, `--output-dir=${staging}`, "--quiet"];
      runPythonTool(dataFolder, "tpchgen-cli", "4.0.0", args);
    });
  },
};

function variantsOf(engine: Engine): Engine[] {
  return [
    { ...engine, runs: 3 },
    { ...engine, runs: 3, name: `${engine.name}-1-thread`, threads: 1 },
    { ...engine, runs: 3, name: `${engine.name}-tenth`, scaleDivisor: 10 },
  ];
}

/** DuckDB checks the answers at both sizes, and shows what a second thread is worth on the machine. */
export const scaling: Suite = {
  ...tpch,
  name: "scaling",
  title: "The TPC-H queries on one thread, and on a tenth of the data",
  engines: [flintframe, duckdb].flatMap(variantsOf),
  ratios: [flintframe, duckdb].flatMap(({ name }) => [
    [`${name}-1-thread`, name],
    [name, `${name}-tenth`],
  ]),
};
