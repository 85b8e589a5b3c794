// Sources give the same rows in different layouts: dictionaries, lent buffers, rows dropped inside the scan.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SparkSession } from "flintframe";
import { afterAll, beforeAll, expect, test } from "vitest";

const TABLE = `SELECT id, CAST(id * 7919 % 5003 - 2500 AS INT) AS k, CAST(id % 97 AS DECIMAL(9, 2)) AS price,
  CASE WHEN id < 40000 OR id % 11 > 0 THEN 'é' || id % 7 END AS tag, 'row ' || id * 31 % 60013 AS text,
  id * 150000000000001 AS wide, CASE WHEN id % 5 > 0 THEN array('t' || id % 3, NULL) END AS list,
  named_struct('n', id % 4, 's', 's' || id % 2) AS box FROM range(0, 60000, 1, 1)`;
const FEW = "(SELECT CAST(id * 41 - 2000 AS INT) AS k, 'n' || id % 9 AS name FROM range(200) WHERE id % 2 = 0)";

const QUERIES = [
  "SELECT tag, count(*), sum(price), max(text), min(wide), sum(k) FROM t GROUP BY tag",
  "SELECT upper(tag), box.s, count(DISTINCT k) FROM t WHERE tag LIKE 'é%' OR tag IS NULL GROUP BY 1, 2",
  "SELECT text, tag, list, box FROM t WHERE k BETWEEN -3 AND 3 AND price > 10",
  "SELECT id FROM t WHERE wide > 8999000000000059990 OR wide <= 150000000000001",
  "SELECT count(*), max(n) FROM (SELECT text, count(*) AS n FROM t GROUP BY text)",
  `SELECT name, count(*), sum(id), max(text) FROM t JOIN ${FEW} USING (k) GROUP BY name`,
  `SELECT name, text, tag FROM ${FEW} LEFT JOIN t USING (k)`,
  `SELECT k FROM ${FEW} f WHERE NOT EXISTS (SELECT 1 FROM t WHERE t.k = f.k AND id < 3000)`,
  "SELECT a.id, b.text FROM t a JOIN t b ON a.id = b.k AND a.tag = b.tag WHERE a.price < 2",
  "SELECT item, tag, count(*) FROM t LATERAL VIEW OUTER explode(list) AS item GROUP BY item, tag",
  "SELECT id, text FROM t ORDER BY text DESC, id LIMIT 5",
  "SELECT id FROM t ORDER BY tag NULLS LAST, k DESC, id LIMIT 1200",
  "SELECT id FROM (SELECT id, row_number() OVER (PARTITION BY tag ORDER BY k, id) AS n FROM t) WHERE n <= 2",
];

const folder = mkdtempSync(join(tmpdir(), "layouts-"));
const spark = SparkSession.builder.master("local[2]").config("flintframe.int64", "bigint").getOrCreate();
let frames;

beforeAll(async () => {
  await spark.sql(TABLE).write.option("parquet.block.size", "400000").parquet(join(folder, "parquet"));
  const computed = spark.sql(TABLE);
  await computed.write.json(join(folder, "json"));
  const json = spark.read.schema(await computed.schema()).json(join(folder, "json"));
  frames = [computed, spark.read.parquet(join(folder, "parquet")), json, spark.sql(`${TABLE} WHERE true`).cache()];
});

afterAll(async () => {
  await spark.stop();
  rmSync(folder, { recursive: true });
});

const textOf = (row) => JSON.stringify(row, (_, value) => (typeof value === "bigint" ? `${value}` : value));

test.each(QUERIES)("computed, Parquet, JSON and cached rows agree on %s", async (sql) => {
  const answers: string[][] = [];
  for (const frame of frames) {
    frame.createOrReplaceTempView("t");
    answers.push((await spark.sql(sql).collect()).map(textOf).toSorted());
  }
  expect(answers[0].length).toBeGreaterThan(0);
  for (const answer of answers.slice(1)) expect(answer).toEqual(answers[0]);
});

test("a scan does not drop rows that an earlier part of the condition counts", async () => {
  const path = join(folder, "counted");
  await spark.range(0, 40000, 1, 1).write.option("parquet.block.size", "40000").parquet(path);
  const rows = await spark.read.parquet(path).filter("monotonically_increasing_id() < 39992 AND id >= 39990").collect();
  expect(rows.map(({ id }) => id)).toEqual([39990n, 39991n]);
});
