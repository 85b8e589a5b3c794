import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BENCH_FOLDER } from "../../harness/folders.js";

const TABLES = ["customer", "lineitem", "nation", "orders", "part", "partsupp", "region", "supplier"];

export const QUERY_NAMES = Array.from({ length: 22 }, (_, index) => `q${index + 1}`);

export function tableFiles(folder: string): [table: string, path: string][] {
  return TABLES.map((table) => [table, join(folder, `${table}.parquet`)]);
}

/** The text of each query by name. Every engine gets the same text. */
export function readQueries(scale: number): Record<string, string> {
  const fraction = (0.0001 / scale).toFixed(10);
  const read = (name: string): string => {
    const path = join(BENCH_FOLDER, "suites", "tpch", "queries", `${name}.sql`);
    return readFileSync(path, "utf8").replaceAll(":fraction", fraction);
  };
  return Object.fromEntries(QUERY_NAMES.map((name) => [name, read(name)]));
}
