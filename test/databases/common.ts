// What every database must do alike.
import { mkdtempSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { functions as F, type SparkSession } from "flintframe";
import { expect, it } from "vitest";

export function behavesAsADatabase(spark: SparkSession, url: string, execute: (sql: string) => Promise<unknown>) {
  const read = (table: string, options = {}) => spark.read.jdbc(url, table, options);
  const ids = async (frame: ReturnType<typeof read>) =>
    (await frame.select("id").orderBy("id").collect()).map((row) => row.id);
  const texts = (frame: ReturnType<typeof read>, names: string[]) =>
    frame.selectExpr(...names.map((name) => `CAST(${name} AS STRING) AS ${name}`)).collect();

  it("reads back exactly what it wrote, in any session time zone", async () => {
    const frame = spark.sql(`SELECT * FROM VALUES
      (1, true, -128Y, 9223372036854775807L, 1.5F, 0.1D + 0.2D, 12345678901234567890.123456789012345678BD, 19.90BD,
       'it''s "é" 😀 \\\\ ?', X'41005C', DATE'1500-02-28', TIMESTAMP'2024-11-03 08:30:00.000001Z'),
      (2, false, 0Y, -9007199254740993L, -2F, 1e300D, -0.000000000000000001BD, 0BD, '', X'', DATE'9999-12-31',
       TIMESTAMP'2024-11-03 09:30:00.999999Z'),
      (3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS t(id, b, y, l, f, d, wide, price, s, x, day, ts)`);
    const names = await frame.columns();
    spark.conf.set("spark.sql.session.timeZone", "America/Los_Angeles");
    await frame.write.jdbc(url, "typed");
    spark.conf.unset("spark.sql.session.timeZone");
    expect(await texts(read("typed").orderBy("id"), names)).toEqual(await texts(frame, names));
    expect(await ids(read("typed").filter("l = 9223372036854775807"))).toEqual([1]);
    expect(await ids(read("typed").filter("l < -9007199254740992"))).toEqual([2]);
    expect(await ids(read("typed").filter("wide > 12345678901234567890.123456789012345677BD"))).toEqual([1]);
    expect(await ids(read("typed").filter("ts > TIMESTAMP'2024-11-03 08:30:00Z' AND b"))).toEqual([1]);
    expect(await ids(read("typed").filter("day < DATE'1500-03-01' AND d > 0.3D AND x = X'41005C'"))).toEqual([1]);
    expect(await ids(read("typed").filter("b = false AND price IN (0, 1)"))).toEqual([2]);
    expect(await ids(read("typed").filter("s IS NULL"))).toEqual([3]);
  });

  it("keeps a time that has no zone as it is", async () => {
    await spark.sql("SELECT TIMESTAMP_NTZ'2024-03-10 02:30:00.123456' AS t, now() AS u").write.jdbc(url, "clock");
    expect(await read("clock", { preferTimestampNTZ: true }).select("t").collect()).toEqual([
      { t: "2024-03-10T02:30:00.123456" },
    ]);
  });

  it("compares strings as Spark does, whatever the collation", async () => {
    const words = ["a", "A", "a ", "B", "é", "'; DROP TABLE words; --"];
    await spark.createDataFrame(words.map((s, id) => ({ id, s }))).write.jdbc(url, "words");
    const where = (condition: string) => ids(read("words").filter(condition));
    expect(await where("s = 'a'")).toEqual([0]);
    expect(await where("s != 'a'")).toEqual([1, 2, 3, 4, 5]);
    expect(await where("s < 'a'")).toEqual([1, 3, 5]);
    expect(await where("s IN ('B', 'a ')")).toEqual([2, 3]);
    expect(await ids(read("words").filter(F.col("s").equalTo(words[5])))).toEqual([5]);
  });

  it("gives every row once over partitions, beyond the bounds and with nulls", async () => {
    const frame = spark
      .range(5000)
      .selectExpr("id", "nullif(id % 100, 7) AS k", "date_add('2024-01-01', int(id % 90)) AS d");
    await frame.write.jdbc(url, "many", { batchsize: 777 });
    const total = (from: typeof frame) => from.selectExpr("count(*) n", "sum(id) s", "count(k) k").collect();
    const byNumber = spark.read.jdbc(url, "many", "k", 20, 60, 4);
    const byDate = read("many", { column: "d", lowerBound: "2024-01-10", upperBound: "2024-03-01", numPartitions: 3 });
    expect((await byNumber.rdd.glom().collect()).map((rows) => rows.length)).toEqual([1500, 500, 500, 2500]);
    expect(await total(byDate)).toEqual(await total(frame));
    expect(await spark.read.jdbc(url, "many", ["id < 10", "id >= 4995"]).count()).toBe(15);
    expect(await read("many", { fetchsize: 10 }).limit(3).collect()).toHaveLength(3);
    expect(await read("many").join(read("many"), "id").count()).toBe(5000);
  });

  it("reads queries, and reads and inserts through SQL", async () => {
    const query = "SELECT count(*) AS n FROM many WHERE id < 5 -- a comment";
    expect(await spark.read.format("jdbc").options({ url, query }).load().collect()).toEqual([{ n: 5 }]);
    expect(await ids(read("(SELECT id FROM many WHERE id < 3) AS few").filter("id > 0"))).toEqual([1, 2]);
    await execute("CREATE TABLE notes (id INT PRIMARY KEY, note VARCHAR(9) DEFAULT 'none')");
    spark.sql(`CREATE OR REPLACE TEMP VIEW notes USING jdbc OPTIONS (url '${url}', dbtable 'notes')`);
    spark.sql("INSERT INTO notes VALUES (1, 'old')");
    spark.sql("INSERT OVERWRITE notes VALUES (2, 'new')");
    spark.sql("INSERT INTO notes (id) VALUES (3)");
    expect(await spark.sql("SELECT note FROM notes ORDER BY id").collect()).toEqual([
      { note: "new" },
      { note: "none" },
    ]);
  });

  it("has every save mode", async () => {
    await spark.range(2).write.format("jdbc").options({ url, dbtable: "modes" }).save();
    await expect(spark.range(1).write.jdbc(url, "modes")).rejects.toThrow("TABLE_OR_VIEW_ALREADY_EXISTS");
    await spark.range(9).write.jdbc(url, "modes", "ignore");
    await spark.range(2, 3).toDF("ID").write.jdbc(url, "modes", "append");
    expect(await ids(read("modes"))).toEqual([0, 1, 2]);
    await read("modes").selectExpr("id + 10 AS id", "1 AS more").write.jdbc(url, "modes", "overwrite");
    expect(await ids(read("modes"))).toEqual([10, 11, 12]);
    await spark.range(0).write.jdbc(url, "modes", { mode: "overwrite", truncate: true });
    expect([await read("modes").columns(), await read("modes").count()]).toEqual([["id", "more"], 0]);
    await expect(spark.range(1).toDF("nope").write.jdbc(url, "modes", "append")).rejects.toThrow(
      /COLUMN_NOT_DEFINED.*nope/,
    );
  });

  it("keeps the old rows when the query or the database fails", async () => {
    await execute("CREATE TABLE kept (id BIGINT PRIMARY KEY)");
    await spark.range(3).write.jdbc(url, "kept", "append");
    const repeating = spark.range(3000).selectExpr("id % 2900 + 100 AS id");
    const overwrite = { mode: "overwrite" } as const;
    await expect(spark.range(5).selectExpr("10 div (id - 4) AS id").write.jdbc(url, "kept", overwrite)).rejects.toThrow(
      "DIVIDE_BY_ZERO",
    );
    for (const options of [
      { mode: "append" as const },
      { ...overwrite, truncate: true },
      { ...overwrite, createTableColumnTypes: "id BIGINT UNIQUE" },
    ]) {
      await expect(repeating.write.jdbc(url, "kept", options)).rejects.toThrow(/FAILED_JDBC.*(unique|duplicate)/i);
      expect(await ids(read("kept"))).toEqual([0, 1, 2]);
    }
  });

  it("never deletes from a table that refers to the one it overwrites", async () => {
    await execute("CREATE TABLE owners (id BIGINT PRIMARY KEY)");
    await execute("CREATE TABLE pets (id BIGINT, FOREIGN KEY (id) REFERENCES owners (id) ON DELETE CASCADE)");
    for (const table of ["owners", "pets"]) await spark.range(1).write.jdbc(url, table, "append");
    for (const truncate of [true, false]) {
      await Promise.allSettled([spark.range(1).write.jdbc(url, "owners", "overwrite", { truncate })]);
      expect([await ids(read("owners")), await ids(read("pets"))]).toEqual([[0], [0]]);
    }
  });

  it("writes nothing twice when a task is tried again", async () => {
    const folder = mkdtempSync(join(tmpdir(), "retry-"));
    const marker = join(folder, "failed");
    const rows = spark.sparkContext.parallelize([...Array(20_000).keys()], 1).map((id) => {
      if (id < 19_999 || existsSync(marker)) return { id };
      writeFileSync(marker, "");
      throw new Error("once");
    });
    await rows.toDF("id BIGINT").write.jdbc(url, "retried");
    expect([existsSync(marker), await read("retried").count()]).toEqual([true, 20_000]);
    rmSync(folder, { recursive: true });
  });

  it("quotes names", async () => {
    const name = 'a "b" `c`; ?';
    await spark.range(2).selectExpr("id", "id").toDF(name, "select").write.jdbc(url, '"odd ""table"""');
    const frame = read('"odd ""table"""').filter("`select` = 1");
    expect(await frame.collect()).toEqual([{ [name]: 1, select: 1 }]);
    await spark.range(1).write.jdbc(url, "order");
    await expect(spark.range(1).write.jdbc(url, "t; DROP TABLE words")).rejects.toThrow("must name a table");
    await expect(read("absent").count()).rejects.toThrow(/FAILED_JDBC.*absent/);
  });
}
