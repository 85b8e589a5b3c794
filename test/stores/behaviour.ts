// What every store must do. It runs on the mocks in `npm test`, and on real servers in `npm run test:services`.
import { randomBytes } from "node:crypto";
import { SparkSession } from "flintframe";
import { afterAll, beforeAll, expect, it } from "vitest";
import { fileSystemOf } from "../../io/fs/resolve.js";
import { dropStoreSettings, setStoreSetting } from "../../io/fs/store-settings.js";

const owner = {};

/** For the file systems that tests import from source. A session has its own, in the built package. */
export function useSettings(settings: Record<string, string>) {
  dropStoreSettings(owner);
  for (const [key, value] of Object.entries(settings)) setStoreSetting(owner, key, value);
}

export function s3Settings(endpoint: string) {
  if (!endpoint.startsWith("http://127.0.0.1:")) throw new Error("Tests use only a server on loopback");
  process.env.AWS_EC2_METADATA_DISABLED = "true";
  return {
    "spark.hadoop.fs.s3a.endpoint": endpoint,
    "spark.hadoop.fs.s3a.endpoint.region": "us-east-1",
    "spark.hadoop.fs.s3a.access.key": "made-up-key-id",
    "spark.hadoop.fs.s3a.secret.key": "made-up/hush-hush",
    "spark.hadoop.fs.s3a.path.style.access": "true",
    "spark.hadoop.fs.s3a.multipart.size": "5M",
    "spark.hadoop.fs.s3a.multipart.threshold": "5M",
    "spark.hadoop.fs.s3a.retry.interval": "1ms",
  };
}

export async function put(path: string, content: string | Uint8Array) {
  const file = await fileSystemOf(path).create(path);
  await file.write(typeof content === "string" ? Buffer.from(content) : content);
  await file.close();
}

export async function get(path: string, position = 0, length = 1000) {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(0, await (await fileSystemOf(path).open(path)).read(bytes, position));
}

export async function namesIn(folder: string) {
  return (await fileSystemOf(folder).list(folder)).map(({ path }) => path.slice(folder.length + 1));
}

const ODD_NAMES = [
  "a b",
  "a+b",
  "50%",
  "%41",
  "q?x=1&y#z",
  "semi;colon",
  "é日本😀",
  "<'\">",
  "k=v",
  "[1]",
  "back\\slash",
];

export function behavesAsAStore(root: string, settings: Record<string, string>) {
  let spark: SparkSession;
  beforeAll(() => {
    useSettings(settings);
    let builder = SparkSession.builder.master("local[2]").config("spark.sql.warehouse.dir", `${root}/warehouse`);
    for (const [key, value] of Object.entries(settings)) builder = builder.config(key, value);
    spark = builder.getOrCreate();
  });
  afterAll(() => spark.stop());
  const files = fileSystemOf(root);

  it("reads any range of a large file, and moves it", async () => {
    const bytes = randomBytes(11 * 2 ** 20 + 7);
    await put(`${root}/large/from +%`, bytes);
    await files.rename(`${root}/large/from +%`, `${root}/large/to +%`);
    expect(await namesIn(`${root}/large`)).toEqual(["to +%"]);
    const size = bytes.length;
    const ranges = [
      [0, size + 9],
      [5 * 2 ** 20 - 3, 10],
      [size - 2, 5],
      [size, 5],
      [size + 9, 5],
      [7, 0],
    ];
    for (const [start, length] of ranges) {
      expect((await get(`${root}/large/to +%`, start, length)).equals(bytes.subarray(start, start + length))).toBe(
        true,
      );
    }
  });

  it("keeps odd characters in names", async () => {
    for (const name of ODD_NAMES) await put(`${root}/odd/${name}`, name);
    expect(await namesIn(`${root}/odd`)).toEqual(ODD_NAMES.toSorted());
    const read = await spark.sparkContext.wholeTextFiles(`${root}/odd`).collect();
    expect(read).toEqual(ODD_NAMES.toSorted().map((name) => [`${root}/odd/${name}`, name]));
    await files.remove(`${root}/odd`);
    expect(await files.status(`${root}/odd`)).toBeUndefined();
  });

  it("tells files, folders and missing paths apart", async () => {
    await put(`${root}/kinds/empty`, "");
    await files.makeDirectory(`${root}/kinds/folder`);
    expect(await files.list(`${root}/kinds`)).toMatchObject([{ isDirectory: false, size: 0 }, { isDirectory: true }]);
    expect(await files.list(`${root}/kinds/folder`)).toEqual([]);
    expect(await get(`${root}/kinds/empty`)).toHaveLength(0);
    expect(await files.status(`${root}/kinds/emp`)).toBeUndefined();
    expect(await files.status(`${root}/kinds/empty/below`)).toBeUndefined();
    await files.remove(`${root}/kinds/none`);
    await expect(get(`${root}/kinds/none`)).rejects.toThrow(/FILE_NOT_EXIST.*kinds\/none/);
    await expect(spark.read.text(`${root}/kinds/none`).count()).rejects.toThrow(/PATH_NOT_FOUND/);
  });

  it("saves and reads an RDD on worker threads", async () => {
    const sc = spark.sparkContext;
    const lines = Array.from({ length: 3000 }, (_, line) => `line ${line}`);
    await sc.parallelize(lines, 3).saveAsTextFile(`${root}/rdd/out`, { compression: "gzip" });
    expect(await namesIn(`${root}/rdd`)).toEqual(["out"]);
    expect(await namesIn(`${root}/rdd/out`)).toEqual(["_SUCCESS", "part-00000.gz", "part-00001.gz", "part-00002.gz"]);
    expect(await sc.textFile(`${root}/rdd//out/`).collect()).toEqual(lines);
    expect(await sc.textFile(`${root}/rdd/o*/part-0000[01].gz,${root}/rdd/out/part-00002.gz`).count()).toBe(3000);
    await expect(sc.parallelize(lines).saveAsTextFile(`${root}/rdd/out`)).rejects.toThrow(/PATH_ALREADY_EXISTS/);
  });

  it("writes partitioned frames in every mode", async () => {
    const path = `${root}/frames/table`;
    const rows = ["a b", "10:30", "x+y%"].map((place, id) => ({ id, place }));
    const write = (mode: "append" | "overwrite" | "ignore", part: typeof rows) =>
      spark.createDataFrame(part).write.mode(mode).partitionBy("place").parquet(path);
    const read = () => spark.read.parquet(path).orderBy("id").collect();
    await write("append", rows.slice(0, 2));
    await write("append", rows.slice(2));
    await write("ignore", rows.slice(2));
    expect(await read()).toEqual(rows);
    await write("overwrite", rows.slice(1, 2));
    expect(await read()).toEqual(rows.slice(1, 2));
    expect(await namesIn(path)).toEqual(["_SUCCESS", "place=10%3A30"]);
    expect(await namesIn(`${root}/frames`)).toEqual(["table"]);
  });

  it("overwrites a folder with a single file and back, and keeps the old data when a job fails", async () => {
    const path = `${root}/single/data.csv`;
    const count = () => spark.read.csv(path).count();
    await spark.range(5).write.csv(path);
    await spark.range(3).write.mode("overwrite").option("singleFile", true).csv(path);
    await spark.range(2).write.mode("overwrite").option("singleFile", true).csv(path);
    expect(String(await get(path))).toBe("0\n1\n");
    await spark.range(4).write.mode("overwrite").csv(path);
    await expect(spark.range(9).selectExpr("1 div (id - 8)").write.mode("overwrite").csv(path)).rejects.toThrow(/ZERO/);
    expect(await count()).toBe(4);
    expect(await namesIn(`${root}/single`)).toEqual(["data.csv"]);
  });

  it("holds an RDD's checkpoint", async () => {
    spark.sparkContext.setCheckpointDir(`${root}/checkpoints`);
    const numbers = spark.sparkContext.range(0, 100);
    numbers.checkpoint();
    expect([await numbers.count(), await numbers.sum(), numbers.isCheckpointed()]).toEqual([100, 4950, true]);
  });

  it("holds a warehouse", async () => {
    await spark.range(3).write.saveAsTable("numbers");
    await spark.sql("INSERT INTO numbers VALUES (10)").collect();
    expect(await spark.sql("SELECT sum(id) AS total FROM numbers").collect()).toEqual([{ total: 13 }]);
    await spark.sql("DROP TABLE numbers").collect();
    expect(await files.status(`${root}/warehouse/numbers`)).toBeUndefined();
  });
}
