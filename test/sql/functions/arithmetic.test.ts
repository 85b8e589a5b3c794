import { describe, expect, it } from "vitest";
import { ANSI, LEGACY, outcome } from "./constants.js";

describe("operators give what Spark gives", () => {
  it.each([
    ["7Y + 3", "10 int"],
    ["7 / 2", "3.5 double"],
    ["1.5 * 100L", "150.0 decimal(6,1)"],
    ["1.5 * CAST(100 AS INT)", "150.0 decimal(13,1)"],
    ["CAST(1 AS DECIMAL(38,18)) * CAST(3 AS DECIMAL(38,18))", "3.000000 decimal(38,6)"],
    ["1.25 / 3", "0.416667 decimal(7,6)"],
    ["pmod(-7, -3)", "-1 int"],
    ["-2147483648 % -1", "0 int"],
    ["9007199254740991 + 2", "9007199254740993 bigint"],
    ["shiftrightunsigned(-1L, 1)", "9223372036854775807 bigint"],
    ["try_add('x', 1)", "null bigint"],
    ["DATE '2024-01-31' + INTERVAL '1' MONTH", "2024-02-29 date"],
    ["DATE '2024-01-31' + INTERVAL '5' HOUR", "2024-01-31 05:00:00 timestamp"],
    ["DATE '2024-01-31' - DATE '2024-01-01'", "INTERVAL '30' DAY interval day"],
    ["DATE '2024-01-31' - NULL", "null interval day"],
    ["NULL + DATE '2024-01-31'", "null timestamp"],
    ["NULL / 1.25", "null double"],
    ["INTERVAL '-3' MONTH * 0.5D", "INTERVAL '-0-2' YEAR TO MONTH interval year to month"],
    ["INTERVAL '1' DAY / 0", "INTERVAL_DIVIDED_BY_ZERO"],
    ["round(1.005D, 2)", "1.01 double"],
    ["round(99.95, -1)", "100 decimal(3,0)"],
    ["bround(2.5)", "2 decimal(2,0)"],
    ["rand(42)", "0.619189370225301 double"],
  ])("%s is %s", (sql, expected) => expect(outcome(sql)).toBe(expected));

  it.each([
    ["2147483647 + 1", "ARITHMETIC_OVERFLOW", "-2147483648 int"],
    ["127Y + 1Y", "BINARY_ARITHMETIC_OVERFLOW", "-128 tinyint"],
    ["abs(-2147483648)", "ARITHMETIC_OVERFLOW", "-2147483648 int"],
    ["1.0D / 0", "DIVIDE_BY_ZERO", "null double"],
    ["7 % 0", "REMAINDER_BY_ZERO", "null int"],
    [`${"9".repeat(38)} + 1`, "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION", "null decimal(38,0)"],
    ["'2' + 3", "5 bigint", "5.0 double"],
    ["size(NULL)", "null int", "-1 int"],
    ["array(1)[2]", "INVALID_ARRAY_INDEX", "null int"],
  ])("%s is %s under ANSI and %s without", (sql, strict, lenient) => {
    expect([outcome(sql, ANSI), outcome(sql, LEGACY)]).toEqual([strict, lenient]);
  });

  it("keeps the time of day when a day is added across a change of the clocks", () => {
    const paris = { ...ANSI, timeZone: "Europe/Paris" };
    expect(outcome("TIMESTAMP '2024-03-30 12:00:00' + INTERVAL '1' DAY", paris)).toBe("2024-03-31 12:00:00 timestamp");
  });
});
