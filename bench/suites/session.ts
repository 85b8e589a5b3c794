import { SparkSession } from "flintframe";
import type { Answer, Cell, Setup } from "../harness/suite.js";

export function startSession({ threads, conf }: Setup): SparkSession {
  let builder = SparkSession.builder.appName("bench").master(`local[${threads}]`);
  for (const [key, value] of Object.entries(conf)) builder = builder.config(key, value);
  return builder.getOrCreate();
}

export function answerOf(rows: readonly object[]): Answer {
  return rows.map((row) => Object.values(row) as Cell[]);
}
