import { statSync } from "node:fs";
import fc from "fast-check";
import { asyncBufferFromFile, parquetReadObjects } from "hyparquet";
import { expect, test } from "vitest";
import * as types from "../../../sql/types/data-type.js";
import { exact } from "../../../sql/types/value.js";
import { read, rowsOf, write } from "./files.js";

const integers = (bits) => fc.bigInt(-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n).map(exact);
const decimal = (precision) => {
  const max = 10n ** BigInt(precision) - 1n;
  return { type: types.decimalType(precision, 2), values: fc.bigInt(-max, max).map(exact) };
};
const LEAVES = [
  { type: types.VOID, values: fc.constant(null) },
  { type: types.BOOLEAN, values: fc.boolean() },
  { type: types.TINYINT, values: integers(8) },
  { type: types.SMALLINT, values: integers(16) },
  ...[types.INT, types.DATE, types.YEAR_MONTH].map((type) => ({ type, values: integers(32) })),
  ...[types.BIGINT, types.TIMESTAMP, types.TIMESTAMP_NTZ, types.DAY_TIME].map((type) => ({
    type,
    values: integers(64),
  })),
  { type: types.FLOAT, values: fc.float() },
  { type: types.DOUBLE, values: fc.double() },
  { type: types.STRING, values: fc.string({ unit: "binary" }) },
  { type: types.BINARY, values: fc.uint8Array() },
  { type: types.INTERVAL, values: fc.record({ months: integers(32), days: integers(32), micros: integers(64) }) },
  ...[9, 18, 19, 38].map(decimal),
];

const structOf = (members) => ({
  type: types.structType(members.map(({ type }, i) => types.field(`f${i}`, type))),
  values: fc.tuple(...members.map(({ values }) => fc.option(values))),
});
const listOf = ({ type, values }) => ({
  type: types.arrayType(type),
  values: fc.array(fc.option(values), { maxLength: 3 }),
});
const mapOf = ({ type, values }) => ({
  type: types.mapType(types.STRING, type),
  values: listOf({ type, values }).values.map((list) => ({ keys: list.map((_, i) => `k${i}`), values: list })),
});

function columns(depth) {
  if (depth === 0) return fc.constantFrom(...LEAVES);
  const inner = columns(depth - 1);
  return fc.oneof(
    inner,
    inner.map(listOf),
    inner.map(mapOf),
    fc.array(inner, { minLength: 1, maxLength: 3 }).map(structOf),
  );
}

test("random nested data reads back equal, with its types", async () => {
  const tables = fc
    .array(columns(3), { minLength: 1, maxLength: 4 })
    .map(structOf)
    .chain(({ type, values }) => fc.tuple(fc.constant(type), fc.array(values, { maxLength: 30 })));
  const codecs = fc.constantFrom("snappy", "gzip", "zstd", "lz4_raw", "none");
  const property = fc.asyncProperty(tables, codecs, async ([schema, rows], compression) => {
    const result = await read(await write(schema, rows, { options: { compression }, batchRows: 7 }));
    expect(result.rows).toEqual(rows);
    expect(`struct<${result.types}>`).toBe(types.typeName(schema));
  });
  await fc.assert(property, { seed: 5, numRuns: 100 });
});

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
