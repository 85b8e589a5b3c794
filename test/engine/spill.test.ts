import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SparkSession } from "flintframe";
import { beforeAll, describe, expect, test } from "vitest";

// Half of the rows have the key 7, and some have none.
const TABLE = `SELECT id, CASE WHEN id % 2 = 0 THEN 7 WHEN id % 31 > 0 THEN id * 7919 % 1009 END AS k,
  CAST(id * 31 % 997 AS STRING) AS text FROM range(4000)`;
const FEW = "(SELECT id * 7 % 23 AS k, id FROM range(12) UNION ALL SELECT NULL, 99 UNION ALL SELECT 7, 98)";

const QUERIES = {
  sort: "SELECT * FROM t ORDER BY k DESC, text, id",
  "sort with ties": "SELECT k FROM t ORDER BY k",
  aggregate: "SELECT k, text, count(*), max(text), sum(id) FROM t GROUP BY k, text",
  window: "SELECT id, lag(text) OVER w, sum(id) OVER w, rank() OVER w FROM t WINDOW w AS (PARTITION BY k ORDER BY id)",
  "window over everything": `SELECT id, count(*) OVER w, percent_rank() OVER w,
    max(id) OVER (ORDER BY k RANGE BETWEEN 5 PRECEDING AND 3 FOLLOWING) FROM t WINDOW w AS (ORDER BY k)`,
  "inner join": "SELECT a.id, b.id FROM t a JOIN t b ON a.text = b.text",
  "full join on a skewed key": `SELECT /*+ SHUFFLE_HASH(t) */ f.id, t.id FROM ${FEW} f FULL JOIN t ON f.k = t.k`,
  "semi and anti joins": `SELECT id FROM ${FEW} f SEMI JOIN t ON f.k = t.k AND t.id > 3990
    UNION ALL SELECT -id FROM ${FEW} f ANTI JOIN t ON f.k = t.k AND t.id > 3990`,
  "a join that was taken for small": `SELECT /*+ BROADCAST(t) */ f.id, t.id FROM ${FEW} f LEFT JOIN t ON f.k = t.k`,
  "NOT IN": `SELECT id FROM ${FEW} WHERE k NOT IN (SELECT k FROM t WHERE k > 12)`,
  "subqueries without keys": `SELECT id, EXISTS (SELECT 1 FROM t WHERE t.id * t.id = f.id + t.k),
    (SELECT text FROM t WHERE t.id - f.id = 3950) FROM ${FEW} f`,
};

async function answers(settings) {
  let builder = SparkSession.builder.master("local[2]");
  for (const [key, value] of Object.entries(settings)) builder = builder.config(key, value);
  const spark = builder.getOrCreate();
  spark.sql(TABLE).createOrReplaceTempView("t");
  const results = {};
  for (const [name, sql] of Object.entries(QUERIES)) {
    const rows = (await spark.sql(sql).collect()).map((row) => JSON.stringify(Object.values(row)));
    results[name] = name.startsWith("sort") ? rows : rows.toSorted();
  }
  const twoRows = spark.sql(`SELECT (SELECT text FROM t WHERE t.id % 3950 - f.id = 0) FROM ${FEW} f`).collect();
  await expect(twoRows).rejects.toThrow("SCALAR_SUBQUERY_TOO_MANY_ROWS");
  await spark.stop();
  return results;
}

describe("with far too little memory", () => {
  let roomy;
  let cramped;
  let leftBehind;
  beforeAll(async () => {
    const folder = mkdtempSync(join(tmpdir(), "spill-"));
    roomy = await answers({});
    cramped = await answers({ "flintframe.memory": "200k", "spark.local.dir": folder });
    leftBehind = readdirSync(folder);
    rmSync(folder, { recursive: true });
  });

  test.each(Object.keys(QUERIES))("%s gives the same rows", (name) => {
    expect(roomy[name].length).toBeGreaterThan(0);
    expect(cramped[name]).toEqual(roomy[name]);
  });

  test("no file stays behind", () => expect(leftBehind).toEqual([]));

  test("a folder that cannot be written to is named", async () => {
    const settings = { "flintframe.memory": "200k", "spark.local.dir": join(import.meta.filename, "spill") };
    await expect(answers(settings)).rejects.toThrow("spark.local.dir");
    await SparkSession.builder.getOrCreate().stop();
  });
});
