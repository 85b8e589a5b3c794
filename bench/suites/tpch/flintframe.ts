import type { Connection, Setup } from "../../harness/suite.js";
import { answerOf, startSession } from "../session.js";
import { readQueries, tableFiles } from "./workload.js";

export async function connect(setup: Setup): Promise<Connection> {
  const spark = startSession(setup);
  for (const [table, path] of tableFiles(setup.folder)) spark.read.parquet(path).createOrReplaceTempView(table);
  const queries = readQueries(setup.scale);
  return {
    run: async (query) => answerOf(await spark.sql(queries[query]).collect()),
    close: () => spark.stop(),
  };
}
