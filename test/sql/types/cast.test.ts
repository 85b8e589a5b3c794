import { expect, test } from "vitest";
import { parseDataType as type } from "../../../sql/parser/parse.js";
import { explicitCast } from "../../../sql/functions/coerce.js";
import { evaluateConstant } from "../../../sql/functions/evaluate.js";
import { literal } from "../../../sql/plan/build.js";
import { canCast, casterOf } from "../../../sql/types/cast.js";
import { comparisonType, implicitCastType, widerType } from "../../../sql/types/coercion.js";
import { DATE, STRING, typeName } from "../../../sql/types/data-type.js";

const settings = { ansi: true, timeZone: "UTC", now: 86_400_000_000 * 10 };

function cast(text, from, to, mode) {
  const value = casterOf(STRING, type(from), "ansi", settings)(text);
  const result = casterOf(type(from), type(to), mode, settings)(value);
  return result === null ? null : casterOf(type(to), STRING, "ansi", settings)(result);
}

test.each([
  [" 42\n", "string", "int", "42"],
  ["-9223372036854775808", "string", "bigint", "-9223372036854775808"],
  ["-0.9", "double", "bigint", "0"],
  ["2.675", "double", "decimal(5,2)", "2.68"],
  ["-7.99", "decimal(5,2)", "tinyint", "-7"],
  ["No", "string", "boolean", "false"],
  ["1969-12-31 23:59:59.5", "timestamp", "bigint", "-1"],
  ["1.5", "decimal(2,1)", "timestamp", "1970-01-01 00:00:01.5"],
  ["1 02:03:04.5", "interval day to second", "interval hour", "INTERVAL '26' HOUR"],
  ["1 00:00:04.5", "interval day to second", "interval second", "INTERVAL '86404.5' SECOND"],
  ["4294967296", "bigint", "float", "4.2949673E9"],
  ["2147483648", "bigint", "float", "2.14748365E9"],
  ["1.5", "decimal(2,1)", "interval second", "INTERVAL '01.5' SECOND"],
  ["INTERVAL -'2-1' YEAR TO MONTH", "interval year to month", "int", "-25"],
])("%j as %s casts to %s in every mode", (text, from, to, expected) => {
  for (const mode of ["ansi", "legacy", "try"]) expect(cast(text, from, to, mode)).toBe(expected);
});

test.each([
  ["1.9", "string", "int", "CAST_INVALID_INPUT", "1"],
  ["128", "string", "tinyint", "CAST_INVALID_INPUT", null],
  ["today", "string", "date", "CAST_INVALID_INPUT", null],
  ["200", "int", "tinyint", "CAST_OVERFLOW", "-56"],
  ["1e12", "double", "int", "CAST_OVERFLOW", "2147483647"],
  ["NaN", "double", "bigint", "CAST_OVERFLOW", "0"],
  ["99.995", "decimal(5,3)", "decimal(4,2)", "NUMERIC_VALUE_OUT_OF_RANGE", null],
  ["1e39", "string", "decimal(38,0)", "NUMERIC_OUT_OF_SUPPORTED_RANGE", null],
])("%j as %s does not fit %s", (text, from, to, errorClass, legacy) => {
  expect(() => cast(text, from, to, "ansi")).toThrow(new RegExp(`${errorClass}.*try_cast`));
  expect(cast(text, from, to, "try")).toBeNull();
  expect(cast(text, from, to, "legacy")).toBe(legacy);
});

test("a constant can name a day", () => {
  expect(evaluateConstant(explicitCast(literal(" Tomorrow ", STRING), DATE, "ansi"), settings)).toBe(11);
});

test("nested values are cast part by part", () => {
  expect(casterOf(type("array<int>"), type("array<tinyint>"), "try", settings)([1, null, 999])).toEqual([
    1,
    null,
    null,
  ]);
  const print = casterOf(type("map<int,struct<a:double,b:array<date>>>"), STRING, "ansi", settings);
  expect(print({ keys: [1], values: [[2, [0, null]]] })).toBe("{1 -> {2.0, [1970-01-01, null]}}");
});

test("some casts exist only without ANSI mode", () => {
  expect(["ansi", "try", "legacy"].map((mode) => canCast(type("int"), type("binary"), mode))).toEqual([
    false,
    false,
    true,
  ]);
});

const inBothModes = (rule, a, b) =>
  [true, false].map((ansi) => rule(type(a), type(b), ansi)).map((one) => one && typeName(one));

test.each([
  ["int", "float", "double", "float"],
  ["int", "string", "bigint", "string"],
  ["boolean", "string", "boolean", undefined],
  ["bigint", "decimal(3,2)", "decimal(22,2)", "decimal(22,2)"],
  ["decimal(38,2)", "decimal(38,30)", "decimal(38,2)", "decimal(38,2)"],
  ["array<date>", "array<timestamp>", "array<timestamp>", "array<timestamp>"],
  ["struct<a:int>", "struct<b:int>", undefined, undefined],
])("%s and %s widen to %s, or without ANSI mode to %s", (a, b, ...expected) => {
  expect(inBothModes(widerType, a, b)).toEqual(expected);
  expect(inBothModes(widerType, b, a)).toEqual(expected);
});

test("a string takes the type that it is compared with or passed as", () => {
  expect(inBothModes(comparisonType, "string", "int")).toEqual(["bigint", "int"]);
  expect(inBothModes(comparisonType, "date", "string")).toEqual(["date", "date"]);
  expect(inBothModes(implicitCastType, "string", "boolean")).toEqual(["boolean", undefined]);
});
