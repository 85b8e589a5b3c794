import { join } from "node:path";
import { nodeEngine } from "../../harness/engine-process.js";
import { generateOnce } from "../../harness/folders.js";
import type { Suite } from "../../harness/suite.js";
import { seededRandom, writeLines } from "../generating.js";

const ROWS = 1000;

async function writeData(folder: string): Promise<void> {
  const below = seededRandom(0x3c6ef372);
  const [csv, parquet] = [join(folder, "sales.csv"), join(folder, "sales.parquet")];
  writeLines(csv, ROWS + 1, (line) => (line === 0 ? "store,cents" : `store-${below(10)},${below(100_000)}`));
  const { DuckDBInstance, quotedString } = await import("@duckdb/node-api");
  const instance = await DuckDBInstance.create(":memory:");
  const duckdb = await instance.connect();
  await duckdb.run(`COPY (FROM read_csv(${quotedString(csv)})) TO ${quotedString(parquet)}`);
  duckdb.closeSync();
  instance.closeSync();
}

const processes = new URL("processes.js", import.meta.url);

export const startup: Suite = {
  name: "startup",
  title: "A whole process that runs one small query",
  queries: ["range", "csv", "parquet"],
  engines: [nodeEngine("flintframe", processes, "flintframe"), nodeEngine("DuckDB", processes, "duckdb")],
  ratios: [["flintframe", "DuckDB"]],
  prepare: (dataFolder) => generateOnce(join(dataFolder, "startup"), writeData),
};
