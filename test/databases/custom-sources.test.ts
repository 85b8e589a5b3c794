import { createServer } from "node:net";
import { tableFromArrays } from "apache-arrow";
import { type DataSourceScan, SparkSession } from "flintframe";
import { afterAll, describe, expect, it } from "vitest";

const spark = SparkSession.builder.master("local[2]").getOrCreate();
afterAll(() => spark.stop());

const load = (name: string) => spark.read.format(name).load();

describe("a source", () => {
  it("gets options, columns and exact filters, and has its rows tested again", async () => {
    const scans: DataSourceScan[] = [];
    spark.dataSource.register({
      name: "Squares",
      schema: () => "n INT, square BIGINT NOT NULL, at TIMESTAMP",
      reader(scan) {
        scans.push(scan);
        return {
          partitions: () => [0, 100],
          *read(from: number) {
            const row = { n: 0, at: new Date(1) };
            for (row.n = from; row.n < from + 100; row.n++) yield row;
          },
        };
      },
    });
    const frame = spark.read.format("squares").option("Key", 1).load("any://thing");
    const kept = frame.filter("n IN (1, 199) AND at > TIMESTAMP'1970-01-01 00:00:00.0005'").select("n");
    expect(await kept.collect()).toEqual([{ n: 1 }, { n: 199 }]);
    expect(scans[0]).toMatchObject({ options: { key: "1", path: "any://thing" }, columns: ["n", "at"] });
    expect(scans[0].filters.filter(({ test }) => test !== "isNotNull")).toEqual([
      { column: "n", test: "in", values: [1, 199] },
    ]);
    spark.sql("CREATE TEMP VIEW squares USING squares");
    expect(await spark.table("squares").count()).toBe(200);
    await expect(frame.collect()).rejects.toThrow("FIELD_NOT_NULLABLE");
    await expect(spark.newSession().read.format("squares").load().count()).rejects.toThrow("DATA_SOURCE_NOT_FOUND");
  });

  it("may be a class, take the user's schema, and mix rows with Arrow", async () => {
    class Reader {
      first = 1;
      async *read() {
        yield [this.first];
        yield* tableFromArrays({ other: Int8Array.of(0, 0), n: Int32Array.of(2, 3) }).batches;
        yield { n: 4 };
      }
    }
    spark.dataSource.register({ name: "mixed", reader: () => new Reader() });
    const frame = spark.read.format("mixed").schema("n BIGINT").load();
    expect([(await frame.collect()).map(({ n }) => n), await frame.count()]).toEqual([[1, 2, 3, 4], 4]);
    await expect(load("mixed").count()).rejects.toThrow("read.schema");
  });

  it("may have no partitions, or no end", async () => {
    const schema = () => "n INT";
    spark.dataSource.register({ name: "none", schema, reader: () => ({ partitions: () => [], read: () => [[1]] }) });
    spark.dataSource.register({
      name: "ones",
      schema,
      reader: () => ({
        *read() {
          for (;;) yield [1];
        },
      }),
    });
    expect([await load("none").count(), await load("ones").limit(2).count()]).toEqual([0, 2]);
  });

  it("is refused clearly when it is wrong", async () => {
    const reader = () => ({ read: () => 5 as never });
    expect(() => spark.dataSource.register({ name: "CSV", reader })).toThrow("DATA_SOURCE_ALREADY_EXISTS");
    expect(() => spark.dataSource.register({ name: "idle" })).toThrow("INVALID_ARGUMENT");
    spark.dataSource.register({ name: "five", schema: () => "n INT", reader });
    await expect(load("five").count()).rejects.toThrow("must give rows");
    await expect(spark.range(1).write.format("five").save()).rejects.toThrow("cannot be written");
  });
});

describe("a sink", () => {
  const events: unknown[] = [];
  const staysOnDriver = createServer();
  spark.dataSource.register({
    name: "sums",
    writer: ({ options, overwrite }) => ({
      async write(rows, { attempt }) {
        let sum = 0;
        try {
          for await (const { id } of rows) sum += Number(id);
        } catch {
          return -1;
        }
        if (attempt === 0) throw new Error("once");
        return sum;
      },
      commit(sums) {
        if (options.refuses || staysOnDriver.listening) throw new Error("refused");
        events.push({ sums, overwrite });
      },
      abort: () => events.push("abort"),
    }),
  });
  const frame = spark.range(0, 4, 1, 2);

  it("commits the result of each partition's successful attempt", async () => {
    await frame.write.format("sums").mode("overwrite").save();
    expect(events.splice(0)).toEqual([{ sums: [1, 5], overwrite: true }]);
    await expect(frame.write.format("sums").save()).rejects.toThrow("UNSUPPORTED_DATA_SOURCE_SAVE_MODE");
  });

  it("is aborted when the query or the commit fails", async () => {
    await expect(frame.selectExpr("1 div id AS id").write.format("sums").mode("append").save()).rejects.toThrow(
      "DIVIDE_BY_ZERO",
    );
    await expect(frame.write.format("sums").mode("append").option("refuses", true).save()).rejects.toThrow(
      /commit.*refused/,
    );
    expect(events).toEqual(["abort", "abort"]);
  });
});
