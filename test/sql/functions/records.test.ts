import { functions as F, SparkSession, types } from "flintframe";
import { afterAll, expect, it } from "vitest";

const spark = SparkSession.builder.master("local[2]").getOrCreate();
afterAll(() => spark.stop());

it("takes a schema as an object and options as a plain object", async () => {
  const schema = new types.StructType([new types.StructField("due on", new types.DateType())]);
  const frame = spark.createDataFrame([{ text: '{"due on": "09/03/2024", "n": 4}' }]);
  const parsed = F.from_json("text", schema, { dateFormat: "dd/MM/yyyy" });
  const rows = await frame.select(F.to_json(parsed).alias("json"), F.json_tuple("text", "n", "x")).collect();
  expect(rows).toEqual([{ json: '{"due on":"2024-03-09"}', c0: "4", c1: null }]);
});

it("reads and writes records on worker threads", async () => {
  const rows = await spark.sparkContext
    .parallelize([{ text: '{"n": 4}' }, { text: '{"n": 7}' }], 2)
    .toDF()
    .selectExpr("from_csv(to_csv(from_json(text, 'n INT')), 'n INT').n AS n")
    .collect();
  expect(rows).toEqual([{ n: 4 }, { n: 7 }]);
});

it("groups a frame by sliding time windows", async () => {
  const frame = spark.createDataFrame([
    { at: new Date("2024-03-09T10:07:00Z") },
    { at: new Date("2024-03-09T10:12:00Z") },
  ]);
  const counts = frame.groupBy(F.window("at", "10 minutes", "5 minutes")).count();
  const rows = await counts
    .selectExpr("minute(to_utc_timestamp(window.start, current_timezone())) AS start", "count")
    .orderBy("start")
    .collect();
  expect(rows).toEqual([
    { start: 0, count: 1 },
    { start: 5, count: 2 },
    { start: 10, count: 1 },
  ]);
});

it("refuses a sequence that is too long or that never arrives", async () => {
  await expect(spark.sql("SELECT sequence(1, 2000000000)").collect()).rejects.toThrow("limit");
  await expect(spark.sql("SELECT sequence(1, 5, -1)").collect()).rejects.toThrow("ILLEGAL_SEQUENCE_BOUNDARIES");
});
