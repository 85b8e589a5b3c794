import { readFileSync, utimesSync } from "node:fs";
import { SparkSession } from "flintframe";
import { afterAll, expect, test } from "vitest";
import { newFolder, saved } from "../io/text-formats.js";

const spark = SparkSession.builder.master("local[2]").getOrCreate();
afterAll(() => spark.stop());

test.each([
  ["xml", "a.XML", "<r><row><a>1</a></row><row><a>2</a></row></r>", 2],
  ["excel", "a.xlsx", readFileSync(new URL("../io/fixtures/orders.xlsx", import.meta.url)), 3],
  ["binaryFile", "a.bin", "", 1],
])("%s is read by name, by extension and in SQL, and is not written", async (format, name, content, count) => {
  const path = saved(name, content);
  const rows = await spark.read.format(format).load(path).collect();
  expect(rows).toHaveLength(count);
  expect(await spark.read.load(path).collect()).toEqual(rows);
  expect(await spark.sql(`SELECT * FROM ${format}.\`${path}\``).collect()).toEqual(rows);
  await expect(spark.range(1).write.format(format).save(`${path}.out`)).rejects.toThrow(/Writing .* not supported/);
});

test("binaryFile gives each matching file's bytes as they are stored", async () => {
  const folder = newFolder();
  const path = saved("kind=a/one.gz", new Uint8Array([0, 255, 10]), folder);
  saved("kind=b/two.txt", "x", folder);
  utimesSync(path, 1e9, 1e9);
  const files = (pathGlobFilter: string) => spark.read.format("binaryFile").load(folder, { pathGlobFilter });
  expect(await files("*.gz").collect()).toEqual([
    { path, modificationTime: new Date(1e12), length: 3, content: new Uint8Array([0, 255, 10]), kind: "a" },
  ]);
  expect([await files("*").count(), await files("*.png").count()]).toEqual([2, 0]);
});
