// The fixtures hold the rows of the queries beside them, as Spark and pyarrow wrote them. See fixtures/make.py.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SparkSession } from "flintframe";
import { afterAll, expect, test } from "vitest";

const spark = SparkSession.builder.master("local[1]").config("spark.sql.session.timeZone", "UTC").getOrCreate();
const folder = mkdtempSync(join(tmpdir(), "flintframe-formats-"));
afterAll(async () => {
  await spark.stop();
  rmSync(folder, { recursive: true, force: true });
});

const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const query = (name) => spark.sql(readFileSync(fixture(`${name}.sql`), "utf8"));
async function asText(frame) {
  const casts = (await frame.columns()).map((name) => `CAST(\`${name}\` AS STRING) AS \`${name}\``);
  return frame.selectExpr(...casts).collect();
}

// ORC's timestamps are readings of a wall clock, which are shown in the machine's zone.
const machineZone = new Intl.DateTimeFormat().resolvedOptions().timeZone;
async function fileAsText(name) {
  spark.conf.set("spark.sql.session.timeZone", /(?<!pyarrow)\.orc$/.test(name) ? machineZone : "UTC");
  try {
    return await asText(spark.read.load(fixture(name)));
  } finally {
    spark.conf.set("spark.sql.session.timeZone", "UTC");
  }
}

test.each([
  ...["none", "zlib", "snappy", "zstd", "lz4"].map((codec) => `kinds.${codec}.orc`),
  ...["uncompressed", "deflate", "snappy", "zstandard", "bzip2"].map((codec) => `kinds.${codec}.avro`),
  ...["none", "lz4", "zstd"].map((codec) => `kinds.${codec}.arrow`),
  ...[
    "runs.v1.orc",
    "runs.v2.orc",
    "runs.pyarrow.orc",
    "times.utc.orc",
    "times.los-angeles.orc",
    "times.julian.avro",
    "unions.avro",
  ],
])("%s has the rows of its query", async (name) => {
  const expected = query(name.split(".")[0]);
  expect(await fileAsText(name)).toEqual(await asText(name.endsWith(".arrow") ? expected.drop("months") : expected));
});

test.each(["kinds.zstd.orc", "kinds.snappy.avro", "unions.avro"])(
  "%s has the types that Spark gives it",
  async (name) => {
    const widened = ([column, type]) => [
      column,
      name.endsWith("avro") ? type.replace(/tinyint|smallint/, "int") : type,
    ];
    const dtypes = await spark.read.load(fixture(name)).dtypes();
    expect(dtypes).toEqual((await query(name.split(".")[0]).dtypes()).map(widened));
  },
);

test("an Arrow stream may replace its dictionary, and hold large strings and views", async () => {
  const words = ["ash", null, "a name of more than twelve bytes", "elm", "oak"];
  const rows = await spark.read.load(fixture("words.arrows")).collect();
  expect(rows).toEqual(words.map((word) => ({ coded: word, large: word, view: word })));
});

test("the blocks of an LZ4 frame may refer to each other", async () => {
  const rows = await spark.read.load(fixture("long.feather")).collect();
  expect(rows.map(({ n }) => n).join()).toBe(Array.from({ length: 40_000 }, (_, n) => n % 100).join());
});

test("a codec that is not built is refused by name", async () => {
  await expect(spark.read.load(fixture("kinds.xz.avro")).collect()).rejects.toThrow(/kinds.xz.avro.*xz compression/);
});

test.each(["orc", "avro", "arrow"])("%s is written in partitions and read by SQL", async (format) => {
  const path = join(folder, format);
  await spark.sql("SELECT id, id % 2 AS odd FROM range(5)").write.format(format).partitionBy("odd").save(path);
  expect(await spark.sql(`SELECT sum(id) AS total FROM ${format}.\`${path}\` WHERE odd = 1`).collect()).toEqual([
    { total: 4 },
  ]);
  expect(await spark.read.load(path).count()).toBe(5);
});

test("read.orc reads what write.orc wrote", async () => {
  const path = join(folder, "named");
  await spark.range(3).write.orc(path, { compression: "zlib" });
  expect(await spark.read.orc(path).where("id > 1").collect()).toEqual([{ id: 2 }]);
});
