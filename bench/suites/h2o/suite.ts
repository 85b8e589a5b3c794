import { join } from "node:path";
import { nodeEngine } from "../../harness/engine-process.js";
import { generateOnce } from "../../harness/folders.js";
import type { Suite } from "../../harness/suite.js";
import { writeData } from "./data.js";
import { QUERY_NAMES } from "./workload.js";

const polars = nodeEngine("Polars", new URL("polars.js", import.meta.url));
const arquero = nodeEngine("Arquero", new URL("arquero.js", import.meta.url));

export const h2o: Suite = {
  name: "h2o",
  title: "CSV load, then the H2O benchmark's group-bys and joins in memory",
  queries: QUERY_NAMES,
  engines: [
    nodeEngine("flintframe", new URL("flintframe.js", import.meta.url)),
    nodeEngine("DuckDB", new URL("duckdb.js", import.meta.url)),
    { ...polars, args: ["--expose-gc", ...polars.args] },
    // Arquero keeps its tables on the heap, and they outgrow the default one.
    { ...arquero, args: ["--max-old-space-size=12288", ...arquero.args], runs: 1 },
  ],
  ratios: [
    ["flintframe", "DuckDB"],
    ["flintframe", "Polars"],
    ["Arquero", "flintframe"],
  ],
  prepare: (dataFolder, scale) => generateOnce(join(dataFolder, `h2o-${scale}`), (to) => writeData(to, scale)),
};
