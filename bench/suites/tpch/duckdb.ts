import { DuckDBInstance, quotedString } from "@duckdb/node-api";
import type { Answer, Connection, Setup } from "../../harness/suite.js";
import { readQueries, tableFiles } from "./workload.js";

export async function connect(setup: Setup): Promise<Connection> {
  const instance = await DuckDBInstance.create(":memory:", { threads: String(setup.threads) });
  const duckdb = await instance.connect();
  for (const [table, path] of tableFiles(setup.folder)) {
    await duckdb.run(`CREATE VIEW ${table} AS SELECT * FROM read_parquet(${quotedString(path)})`);
  }
  const queries = readQueries(setup.scale);
  return {
    async run(query) {
      const result = await duckdb.runAndReadAll(queries[query]);
      return result.getRowsJson() as Answer;
    },
    async close() {
      duckdb.closeSync();
      instance.closeSync();
    },
  };
}
