import { join } from "node:path";
import { nodeEngine } from "../../harness/engine-process.js";
import { generateOnce } from "../../harness/folders.js";
import type { Suite } from "../../harness/suite.js";
import { writeData } from "./data.js";
import { JOB_NAMES } from "./jobs.js";

function pathsSuite(source: "files" | "cache", exportName: string): Suite {
  const frames = new URL("dataframe.js", import.meta.url);
  const frame = nodeEngine("DataFrame", frames, exportName);
  return {
    name: `paths-${source}`,
    title: `The same jobs as DataFrames and as RDDs, from ${source}`,
    queries: JOB_NAMES,
    engines: [
      frame,
      { ...frame, name: "no-optimizer", conf: { "flintframe.optimizer.enabled": "false" }, runs: 3 },
      { ...nodeEngine("UDFs", frames, `${exportName}WithUdfs`), runs: 3 },
      nodeEngine("RDD", new URL("rdd.js", import.meta.url), exportName),
    ],
    ratios: [
      ["RDD", "DataFrame"],
      ["no-optimizer", "DataFrame"],
      ["UDFs", "DataFrame"],
    ],
    prepare: (dataFolder, scale) => generateOnce(join(dataFolder, `paths-${scale}`), (to) => writeData(to, scale)),
  };
}

export const pathsFromFiles = pathsSuite("files", "fromFiles");
export const pathsFromCache = pathsSuite("cache", "fromCache");
