import { statSync } from "node:fs";
import { asyncBufferFromFile, parquetReadObjects } from "hyparquet";
import { expect, test } from "vitest";
import { read, rowsOf, write } from "./files.js";

test("many pages, with dictionaries that overflow, read back equal here and in hyparquet", async () => {
  const rows = rowsOf(40_000, (n) => [
    n % 1000 < 100 ? null : (n * 7919) % 3001,
    `${"wide ".repeat(12)}${n >> 1}`,
    n % 13 === 0 ? null : rowsOf(n % 3, (i) => (n + i) % 5),
    (n >> 6) / 2,
  ]);
  const path = await write("a INT, s STRING, l ARRAY<INT>, d DOUBLE", rows, { batchRows: 9001 });
  expect(JSON.stringify((await read(path)).rows)).toBe(JSON.stringify(rows));
  const theirs = await parquetReadObjects({ file: await asyncBufferFromFile(path) });
  expect(JSON.stringify(theirs.map(({ a, s, l, d }) => [a, s, l, d]))).toBe(JSON.stringify(rows));
});

test("repeated strings are stored once, and read as one dictionary with no validity", async () => {
  const path = await write(
    "s STRING",
    rowsOf(20_000, (n) => [`a long name, number ${n % 4}`]),
    { options: { compression: "none" } },
  );
  expect(statSync(path).size).toBeLessThan(6000);
  const [first, second] = (await read(path)).batches.map(({ columns: [column] }) => column);
  expect([first.layout, first.validity]).toEqual(["dictionary", null]);
  expect(second.dictionary).toBe(first.dictionary);
});

test("values larger than a page read back", async () => {
  const rows = rowsOf(3, (n) => [String(n).repeat(3_000_000)]);
  expect((await read(await write("s STRING", rows))).rows).toEqual(rows);
});

test.each([
  ["a INT, a INT", {}, "COLUMN_ALREADY_EXISTS"],
  ["a STRUCT<>", {}, "EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE"],
  ["a INT", { compression: "lzo" }, "Use one of: snappy"],
  ["a INT", { "parquet.block.size": "big" }, "a whole number"],
])("%s with %j is refused", async (ddl, options, message) => {
  await expect(write(ddl, [], { options })).rejects.toThrow(message);
});
