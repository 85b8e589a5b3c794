import { DuckDBInstance, quotedString } from "@duckdb/node-api";
import type { Answer, Connection, Setup } from "../../harness/suite.js";
import { checksumSql, connectionTo, GROUP_BYS, joinSql, TABLES, type TableEngine } from "./workload.js";

export async function connect(setup: Setup): Promise<Connection> {
  // The other engines promise no order either, and DuckDB fills tables faster without one.
  const settings = { threads: String(setup.threads), preserve_insertion_order: "false" };
  const instance = await DuckDBInstance.create(":memory:", settings);
  const duckdb = await instance.connect();
  const create = async (table: string, query: string): Promise<string> => {
    await duckdb.run(`CREATE TEMP TABLE ${table} AS ${query}`);
    return table;
  };
  const engine: TableEngine<string> = {
    load(table, path) {
      const columns = Object.entries(TABLES[table]).map(([name, type]) => `${name}: '${type}'`);
      const options = `header = true, auto_detect = false, columns = {${columns.join(", ")}}`;
      return create(table, `SELECT * FROM read_csv(${quotedString(path)}, ${options})`);
    },
    groupBy: (name) => create("result", GROUP_BYS[name].sql),
    join: (join) => create("result", joinSql(join)),
    async checksum(table, measures) {
      const result = await duckdb.runAndReadAll(checksumSql(table, measures));
      return result.getRowsJson() as Answer;
    },
    async release(table) {
      await duckdb.run(`DROP TABLE ${table}`);
    },
    async close() {
      duckdb.closeSync();
      instance.closeSync();
    },
  };
  return connectionTo(engine, setup.folder);
}
