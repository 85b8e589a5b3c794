import * as arrow from "apache-arrow";
import { expect, test } from "vitest";
import { typeOf, useSession, valuesOf } from "./session-tools.js";

const { spark } = useSession();

const EVERY_TYPE = `SELECT ${[
  "id % 2 = 0",
  "CAST(id AS TINYINT)",
  "CAST(-id AS SMALLINT)",
  "id * -4000000000",
  "CAST(id / 4 AS FLOAT)",
  "CAST(-id / 8 AS DECIMAL(9,3))",
  "CAST(-id AS DECIMAL(38,20))",
  "repeat('é', id)",
  "CAST(CAST(id AS STRING) AS BINARY)",
  "DATE'1969-12-25' + CAST(id AS INT)",
  "TIMESTAMP'2024-03-09 10:15:00.123456'",
  "TIMESTAMP_NTZ'1960-03-09 10:15:00.000001'",
  "INTERVAL '1-2' YEAR TO MONTH",
  "INTERVAL '1 02:03:04.5' DAY TO SECOND",
  "CAST('1 year 3 days 6.5 seconds' AS INTERVAL)",
  "array(id, NULL)",
  "map('k', array(id > 5))",
  "named_struct('a', id, 'b', nullif(id % 2, 0))",
  "NULL",
]
  .map((sql, i) => `if(id % 3 = 1, NULL, ${sql}) AS c${i}`)
  .join(", ")} FROM range(0, 30, 1, 2)`;

test("every type comes back equal, also through IPC and from a slice", async () => {
  const frame = spark.sql(EVERY_TYPE);
  const [rows, table] = [await frame.collect(), await frame.toArrow()];
  for (const copy of [table, arrow.tableFromIPC(arrow.tableToIPC(table))]) {
    expect(await typeOf(spark.createDataFrame(copy))).toBe(await typeOf(frame));
    expect(await spark.createDataFrame(copy).collect()).toEqual(rows);
    expect(await spark.createDataFrame(copy.slice(3, 26)).collect()).toEqual(rows.slice(3, 26));
  }
});

test("a table has Spark's Arrow types, and a column for each repeated name", async () => {
  spark.conf.set("spark.sql.session.timeZone", "Asia/Tokyo");
  const table = await spark.sql("SELECT 1 AS a, 'x' AS a, TIMESTAMP'1970-01-01 09:00:00.000007' AS t").toArrow();
  expect(table.schema.fields.map(String)).toEqual(["a: Int32", "a_1: Utf8", "t: Timestamp<MICROSECOND, Asia/Tokyo>"]);
  expect(table.getChild("t").data[0].values[0]).toBe(7n);
});

test("an empty table keeps its columns", async () => {
  const table = await spark.range(0).toArrow();
  expect([table.numRows, await typeOf(spark.createDataFrame(table))]).toEqual([0, "struct<id:bigint>"]);
});

test("Arrow's other types become those of Spark that hold them", async () => {
  const instant = new Date("1969-12-31T23:59:58Z");
  const table = new arrow.Table({
    byte: arrow.vectorFromArray([255, null], new arrow.Uint8()),
    int: arrow.vectorFromArray([2 ** 32 - 1, null], new arrow.Uint32()),
    long: arrow.vectorFromArray([2n ** 64n - 1n, null], new arrow.Uint64()),
    half: arrow.vectorFromArray([-1.5, null], new arrow.Float16()),
    coded: arrow.vectorFromArray(["a", null]),
    large: arrow.vectorFromArray(["b", null], new arrow.LargeUtf8()),
    day: arrow.vectorFromArray([instant, null], new arrow.DateMillisecond()),
    time: arrow.vectorFromArray([instant, null], new arrow.TimestampSecond("UTC")),
    pair: arrow.vectorFromArray([[1, 2], null], new arrow.FixedSizeList(2, new arrow.Field("x", new arrow.Int32()))),
  });
  expect(await valuesOf(spark.createDataFrame(table))).toEqual([
    [255, 2 ** 32 - 1, "18446744073709551615", -1.5, "a", "b", "1969-12-31", instant, [1, 2]],
    Array(9).fill(null),
  ]);
  const clock = new arrow.Table({ clock: arrow.vectorFromArray([1], new arrow.TimeSecond()) });
  expect(() => spark.createDataFrame(clock)).toThrow("`clock`");
});
