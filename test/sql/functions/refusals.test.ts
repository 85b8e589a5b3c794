import { SparkSession } from "flintframe";
import { afterAll, expect, it } from "vitest";

const spark = SparkSession.builder.master("local[1]").getOrCreate();
afterAll(() => spark.stop());

const run = async (expression) => spark.sql(`SELECT ${expression} AS result`).collect();

it.each([
  "repeat('ab', 2000000000)",
  "space(2000000000)",
  "lpad('a', 2000000000, 'b')",
  "rpad(X'61', 2000000000)",
  "randstr(2000000000)",
  "format_string('%2000000000d', 1)",
  "replace(repeat('a', 40000), 'a', repeat('b', 40000))",
  "regexp_replace(repeat('a', 40000), 'a', repeat('b', 40000))",
])("%s is too large to build", (expression) => expect(run(expression)).rejects.toThrow(/limit/));

it.each(["(a)?b\\1", "(?:(a)|b)\\1", "(a)|b\\1", "\\1(a)", "(a\\1)", "(?!(a))b\\1", "(a){0,2}b\\1"])(
  "the pattern %s refers to a group that may not have matched",
  (pattern) => expect(run(`'b' RLIKE r'${pattern}'`)).rejects.toThrow(/may not have matched/),
);

it("refuses a group whose text a later round of a repetition lost", async () => {
  await expect(run("regexp_extract('ab', '(?:(a)|b)+', 1)")).rejects.toThrow(/skipped it/);
  expect(await run("regexp_extract('ba', '(?:(a)|b)+', 1)")).toEqual([{ result: "a" }]);
});
