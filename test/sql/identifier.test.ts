import { SparkSession } from "flintframe";
import { afterAll, expect, test } from "vitest";

const spark = SparkSession.builder.master("local[1]").getOrCreate();
afterAll(() => spark.stop());

test("a parameter can name a table or a column", async () => {
  spark.range(3).createOrReplaceTempView("berths");
  const frame = spark.sql("SELECT max(IDENTIFIER(?)) AS last FROM IDENTIFIER(?) WHERE id < ?", ["id", "berths", 2]);
  expect(await frame.collect()).toEqual([{ last: 1 }]);
});

test("such a parameter is a name and nothing more", () => {
  expect(() => spark.sql("SELECT * FROM IDENTIFIER(:name)", { name: "berths WHERE true" })).toThrow(
    "PARSE_SYNTAX_ERROR",
  );
});

test("a setting that would change answers is refused if it cannot be followed", () => {
  expect(() => spark.conf.set("spark.sql.timestampType", "TIMESTAMP_NTZ")).toThrow("INVALID_CONF_VALUE");
});
