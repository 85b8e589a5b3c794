import { DuckDBInstance } from "@duckdb/node-api";

const [source, threads] = process.argv.slice(2);
const instance = await DuckDBInstance.create(":memory:", { threads });
const duckdb = await instance.connect();
const sources: Record<string, string> = {
  range: "(SELECT range % 10 AS store, range AS cents FROM range(1000))",
  csv: "read_csv('sales.csv')",
  parquet: "read_parquet('sales.parquet')",
};
const query = `SELECT store, sum(cents) AS total FROM ${sources[source]} GROUP BY store ORDER BY store`;
const result = await duckdb.runAndReadAll(query);
duckdb.closeSync();
instance.closeSync();
console.log(JSON.stringify({ answer: result.getRowsJson(), usage: process.resourceUsage() }));
