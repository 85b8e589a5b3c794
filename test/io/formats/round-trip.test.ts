import fc from "fast-check";
import { expect, test } from "vitest";
import * as types from "../../../sql/types/data-type.js";
import { exact } from "../../../sql/types/value.js";
import { filesOf, rowsOf } from "./files.js";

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

function columns(leaves, depth) {
  if (depth === 0) return fc.constantFrom(...leaves);
  const inner = columns(leaves, depth - 1);
  return fc.oneof(
    inner,
    inner.map(listOf),
    inner.map(mapOf),
    fc.array(inner, { minLength: 1, maxLength: 3 }).map(structOf),
  );
}

const without = (...kinds) => LEAVES.filter(({ type }) => !kinds.includes(type.kind));
const withValues = (leaves, byKind) =>
  leaves.map(({ type, values }) => ({ type, values: byKind[type.kind] ?? values }));
const compressions = (...names) => names.map((compression) => ({ compression }));

// Years 1 to 9999. Text has four digits for a year, and ORC's times pass through the machine's zone.
const micros = fc.bigInt(-62_135_500_000_000_000n, 253_402_200_000_000_000n).map(exact);
const TIMES = { timestamp: micros, timestamp_ntz: micros, date: fc.integer({ min: -719_162, max: 2_932_896 }) };
const TEXT_LEAVES = withValues(without("void", "interval"), TIMES);
const MICROSECONDS = {
  timestampformat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
  timestampntzformat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSS",
};

const FORMATS = [
  { name: "parquet", leaves: LEAVES, choices: compressions("snappy", "gzip", "zstd", "lz4_raw", "none") },
  {
    name: "orc",
    leaves: withValues(without("void", "interval"), { timestamp: micros }),
    choices: [...compressions("snappy", "zlib", "zstd", "lz4", "none"), { "orc.stripe.size": "1" }],
  },
  // Avro's narrowest integer is int.
  {
    name: "avro",
    leaves: without("interval", "tinyint", "smallint"),
    choices: compressions("snappy", "deflate", "zstandard", "bzip2", "none"),
  },
  {
    name: "arrow",
    // An interval's time is in nanoseconds there.
    leaves: withValues(LEAVES, {
      interval: fc.record({ months: integers(32), days: integers(32), micros: integers(53) }),
    }),
    choices: [{}, { stream: "true" }],
  },
  { name: "json", leaves: TEXT_LEAVES, choices: [MICROSECONDS], needsSchema: true },
  {
    name: "csv",
    // CSV has no nesting, and a row of one null would be a blank line, so each row starts with its number.
    leaves: withValues(TEXT_LEAVES, { string: fc.stringMatching(/^[a-zé]([a-z ,"'\n]*[a-z])?$/) }).filter(
      ({ type }) => type.kind !== "binary",
    ),
    choices: [{ ...MICROSECONDS, header: "true", multiline: "true" }],
    needsSchema: true,
    depth: 0,
  },
];

test.each(FORMATS)(
  "random data reads back equal from $name",
  async ({ name, leaves, choices, needsSchema, depth = 3 }) => {
    const { read, write } = await filesOf(name);
    const tables = fc
      .array(columns(leaves, depth), { minLength: 1, maxLength: 4 })
      .map(structOf)
      .chain(({ type, values }) => fc.tuple(fc.constant(type), fc.array(values, { maxLength: 30, size: "max" })));
    const property = fc.asyncProperty(tables, fc.constantFrom(...choices), async ([type, values], options) => {
      const schema = types.structType([types.field("n", types.INT), ...type.fields]);
      const rows = values.map((row, n) => [n, ...row]);
      const path = await write(schema, rows, { options, batchRows: 7 });
      const result = await read(path, { options, schema: needsSchema ? schema : undefined, splitBytes: 300 });
      expect(result.rows).toEqual(rows);
      expect(`struct<${result.types}>`).toBe(types.typeName(schema));
    });
    await fc.assert(property, { seed: Number(process.env.SEED ?? 5), numRuns: Number(process.env.RUNS ?? 30) });
  },
);

test.each(["orc", "avro", "arrow"])("%s keeps long runs, steps and repeats over many batches", async (name) => {
  const { read, write } = await filesOf(name);
  const rows = rowsOf(20_000, (n) => [
    n % 1000 < 100 ? null : (n * 7919) % 3001,
    (n >> 4) * 2 ** 31 - (n % 900 < 600 ? n * n : 0),
    -n * 3,
    `name ${n % 50}`,
    n % 13 === 0 ? null : rowsOf(n % 3, (i) => (n + i) % 5 === 0),
  ]);
  const path = await write("a INT, b BIGINT, c INT, s STRING, l ARRAY<BOOLEAN>", rows, { batchRows: 17_001 });
  expect(JSON.stringify((await read(path, { splitBytes: 10_000 })).rows)).toBe(JSON.stringify(rows));
});
