import { join } from "node:path";
import { nodeEngine, pysparkEngine } from "../../harness/engine-process.js";
import { generateOnce } from "../../harness/folders.js";
import type { Suite } from "../../harness/suite.js";
import { writeData } from "./data.js";
import { JOB_NAMES } from "./jobs.js";

export const logs: Suite = {
  name: "logs",
  title: "RDD jobs on an access log",
  queries: JOB_NAMES,
  engines: [
    { ...nodeEngine("flintframe", new URL("rdd.js", import.meta.url)), runs: 3 },
    { ...nodeEngine("readline", new URL("readline.js", import.meta.url)), runs: 3 },
    pysparkEngine("logs"),
  ],
  ratios: [
    ["flintframe", "readline"],
    ["PySpark", "flintframe"],
  ],
  prepare: (dataFolder, scale) => generateOnce(join(dataFolder, `logs-${scale}`), (to) => writeData(to, scale)),
};
