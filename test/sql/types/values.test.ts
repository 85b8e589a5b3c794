import fc from "fast-check";
import { expect, test } from "vitest";
import { parseDataType as type } from "../../../sql/parser/parse.js";
import { comparatorOf, compareStrings, keyOf } from "../../../sql/types/compare.js";
import { typeName } from "../../../sql/types/data-type.js";
import { displayOf, literalText } from "../../../sql/types/display.js";
import { inferType, literalOfUserValue } from "../../../sql/types/infer.js";
import { fromUser, toUser, uniqueNames } from "../../../sql/types/user-value.js";

const settings = { ansi: true, timeZone: "UTC", now: 0 };
const options = { int64: "number", decimal: "string" };
const runs = { seed: 1, numRuns: 1000 };

test("strings sort as their UTF-8 bytes do", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "é", "\uffee", "😀"), maxLength: 3 });
  fc.assert(
    fc.property(text, text, (a, b) => compareStrings(a, b) === Buffer.compare(Buffer.from(a), Buffer.from(b))),
    runs,
  );
});

test("null sorts first and NaN last", () => {
  expect([Number.NaN, Infinity, null, -1].sort(comparatorOf(type("double")))).toEqual([null, -1, Infinity, Number.NaN]);
});

test("keys are equal exactly when values compare equal", () => {
  const nested = type("struct<a:array<string>,b:double>");
  const value = fc.tuple(
    fc.array(fc.constantFrom("", ",", "~", null), { maxLength: 2 }),
    fc.constantFrom(0, -0, Number.NaN, null),
  );
  const [key, compare] = [keyOf(nested), comparatorOf(nested)];
  fc.assert(
    fc.property(value, value, (a, b) => (key(a) === key(b)) === (compare(a, b) === 0)),
    runs,
  );
});

test.each([
  ["decimal(30,2)", "-1234567890123456789012.50"],
  ["date", "2024-03-09"],
  ["timestamp", new Date(-1)],
  ["timestamp_ntz", "2024-03-09T10:15:00.000001"],
  ["interval year to month", "P1Y2M"],
  ["interval day to second", "-P3DT1.5S"],
  ["interval", "P1M-2DT30H"],
  ["map<int,array<binary>>", new Map([[1, [Uint8Array.of(7), null]]])],
])("a %s comes back as it was given", (name, value) => {
  expect(toUser(type(name), options)(fromUser(type(name), settings)(value))).toEqual(value);
});

test.each([
  ["int", 1.5],
  ["tinyint", 128],
  ["bigint", 2 ** 60],
  ["decimal(3,1)", "100"],
  ["date", new Date(Number.NaN)],
  ["interval day", "P1M"],
  ["struct<a:int>", [1, 2]],
])("a %s refuses %s and names the column", (name, value) => {
  expect(() => fromUser(type(name), settings, "price")(value)).toThrow("in `price` does not fit");
});

test("a bigint that a number would round names the setting", () => {
  expect(() => toUser(type("bigint"), options)(2n ** 53n)).toThrow("flintframe.int64=bigint");
  expect(toUser(type("bigint"), { ...options, int64: "bigint" })(1)).toBe(1n);
});

test("no field is lost to its name", () => {
  expect(uniqueNames(["id", "id", "id_1", "id"])).toEqual(["id", "id_2", "id_1", "id_3"]);
  const odd = type("struct<__proto__:int,constructor:int>");
  expect(JSON.stringify(toUser(odd, options)([1, 2]))).toBe('{"__proto__":1,"constructor":2}');
  expect(fromUser(odd, settings)({})).toEqual([null, null]);
});

test("inference sees every row, and keeps the order of keys", () => {
  const rows = [{ b: 1, tags: [] }, { a: { at: new Date(0) }, b: 1.5, tags: [null, 2n] }, { c: undefined }];
  expect(typeName(inferType(rows))).toBe("struct<b:double,tags:array<bigint>,a:struct<at:timestamp>,c:void>");
});

test("inference refuses what it would damage", () => {
  const cycle = {};
  cycle.self = cycle;
  expect(() => inferType([{ a: 1 }, { a: "x" }])).toThrow(/CANNOT_MERGE_TYPE.*`a`/);
  expect(() => inferType([0.5, 2n ** 53n + 1n])).toThrow("would round it");
  expect(() => inferType([new Set([1])])).toThrow("has no SQL type");
  expect(() => inferType([cycle])).toThrow("contains itself");
});

test("a literal is an int where it fits", () => {
  const types = [1, 2 ** 31, 0.5, [1, 2], null].map((value) => typeName(literalOfUserValue(value).type));
  expect(types).toEqual(["int", "bigint", "double", "array<int>", "void"]);
});

test("cells and column names print as in Spark", () => {
  expect(displayOf(type("array<binary>"), settings)([Uint8Array.of(1, 171), null])).toBe("[[01 AB], NULL]");
  expect([literalText("it's", type("string")), literalText(0, type("date")), literalText(null, type("int"))]).toEqual([
    "it's",
    "DATE '1970-01-01'",
    "NULL",
  ]);
});
