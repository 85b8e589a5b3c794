import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { functions as F, SparkSession } from "flintframe";
import { afterAll, beforeAll, describe, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "optimizer-"));
const spark = SparkSession.builder.master("local[2]").getOrCreate();

afterAll(async () => {
  await spark.stop();
  rmSync(folder, { recursive: true, force: true });
});

/** Checks that the rule changes no row, and gives the plan that it makes. */
async function planWithSameRows(rule, sql) {
  const rows = async () => (await spark.sql(sql).collect()).map((row) => JSON.stringify(row)).toSorted();
  spark.conf.set("spark.sql.optimizer.excludedRules", rule);
  const expected = await rows();
  spark.conf.unset("spark.sql.optimizer.excludedRules");
  expect(expected).not.toEqual([]);
  expect(await rows()).toEqual(expected);
  return (await spark.sql(sql).explainString()).replaceAll(/#\d+/g, "");
}

describe.each(["parquet", "json"])("nested fields in %s", (format) => {
  beforeAll(async () => {
    const path = join(folder, format);
    const carts = spark.sql(`SELECT id,
      IF(id % 4 = 0, NULL, named_struct('name', 'n' || id, 'home', named_struct('city', 'c', 'zip', id))) AS buyer,
      IF(id % 3 = 0, NULL, array(named_struct('sku', 's', 'n', id), NULL)) AS lines,
      map('k', named_struct('p', 1, 'q', id)) AS tags FROM range(12)`);
    await carts.write.format(format).save(path);
    spark.read
      .format(format)
      .schema(await carts.schema())
      .load(path)
      .createOrReplaceTempView("carts");
  });

  test.each([
    ["SELECT buyer.home.zip FROM carts", "buyer: struct<home:struct<zip:bigint>>"],
    ["SELECT buyer.home FROM carts WHERE buyer.home.zip > 2", "buyer: struct<home:struct<city:string,zip:bigint>>"],
    ["SELECT id FROM carts WHERE buyer IS NULL", "buyer: struct<name:string>"],
    ["SELECT lines.n, lines[0].n AS first, size(lines) FROM carts", "lines: array<struct<n:bigint>>"],
    ["SELECT i, l.n FROM carts LATERAL VIEW OUTER posexplode(lines) AS i, l", "lines: array<struct<n:bigint>>"],
    ["SELECT k, v.q, tags['k'].q AS r FROM carts LATERAL VIEW explode(tags) AS k, v", "map<string,struct<q:bigint>>"],
    [
      "SELECT h.zip FROM carts AS a LEFT JOIN (SELECT id, buyer.home AS h FROM carts ORDER BY id LIMIT 5) USING (id)",
      "buyer: struct<home:struct<zip:bigint>>",
    ],
    ["SELECT id, buyer.name FROM (TABLE carts UNION ALL TABLE carts) WHERE id > 1", "buyer: struct<name:string>"],
    ["SELECT buyer.name, to_json(buyer) FROM carts", "[buyer]"],
    ["SELECT b.name FROM (SELECT buyer AS b FROM carts UNION SELECT buyer FROM carts)", "[buyer]"],
  ])("%s", async (sql, read) => {
    expect(await planWithSameRows("pruneNestedFields", sql)).toContain(read);
  });
});

describe("a limit for each window group", () => {
  beforeAll(() => {
    spark
      .sql(`SELECT id, nullif(id % 7, 3) AS g, 'k' || id % 5 AS name, nullif(hash(id) % 40, 0) AS n,
        CASE id % 97 WHEN 0 THEN double('NaN') WHEN 1 THEN NULL WHEN 2 THEN double('-Inf') ELSE sin(id) END AS d,
        9223372036854775807 - id AS wide, 'longer' || hash(id) AS text FROM range(0, 3000, 1, 3)`)
      .createOrReplaceTempView("scores");
  });

  test.each([
    ["row_number", "PARTITION BY g ORDER BY n, id", "r <= 3"],
    ["rank", "PARTITION BY g, name ORDER BY n DESC", "r < 6"],
    ["dense_rank", "PARTITION BY name ORDER BY n NULLS LAST", "r IN (2, 5)"],
    ["dense_rank", "PARTITION BY g ORDER BY d DESC NULLS FIRST", "r <= 4"],
    ["rank", "PARTITION BY (g - 2) * 400000 ORDER BY id DESC", "r <= 2"],
    ["rank", "ORDER BY d", "70 >= r"],
    ["row_number", "PARTITION BY g ORDER BY wide", "r = 1"],
    ["row_number", "PARTITION BY g ORDER BY text DESC", "r = 2"],
  ])("%s() OVER (%s), %s", async (name, window, condition) => {
    const sql = `SELECT id, r FROM (SELECT id, ${name}() OVER (${window}) AS r FROM scores) WHERE ${condition}`;
    expect(await planWithSameRows("limitWindowGroups", sql)).toContain("*GroupLimit");
  });

  test("holds with more rows than a task keeps at once", async () => {
    const ranked =
      "SELECT id, rank() OVER (PARTITION BY -(id % 400000) ORDER BY id DESC) AS r FROM range(0, 1200000, 1, 1)";
    const rows = await spark.sql(`SELECT count(*) AS n, min(id) AS least FROM (${ranked}) WHERE r = 1`).collect();
    expect(rows).toEqual([{ n: 400_000, least: 800_000 }]);
  });

  test("is not used beside a function that needs the whole group", async () => {
    const sql = `SELECT * FROM (SELECT rank() OVER w AS r, percent_rank() OVER w AS p FROM scores
      WINDOW w AS (PARTITION BY g ORDER BY id)) WHERE r = 2`;
    expect(await planWithSameRows("limitWindowGroups", sql)).not.toContain("GroupLimit");
  });
});

describe("repeated subplans", () => {
  const draw = F.udf(() => Math.random(), "double").asNondeterministic();

  test("a random function's values are the same at each use of a view, and in its subqueries", async () => {
    spark.range(0, 100, 1, 3).withColumn("v", draw()).createOrReplaceTempView("drawn");
    const sql = `SELECT count(*) AS n FROM drawn AS a JOIN drawn AS b USING (id, v)
      WHERE v != (SELECT min(v) FROM drawn) AND v != (SELECT max(v) FROM drawn)`;
    expect(await spark.sql(sql).collect()).toEqual([{ n: 98 }]);
  });

  test("two steps that call the same random function draw separately", async () => {
    const [ids, value] = [spark.range(100), draw()];
    expect(await ids.select(value).union(ids.select(value)).distinct().count()).toBe(200);
  });

  test("a subquery that is correlated by inequality sees the rows that a limit chose", async () => {
    const sql = `SELECT a, (SELECT sum(id) FROM range(5) WHERE id < a) AS total
      FROM (SELECT a FROM VALUES (1), (2), (4), (4) AS t(a) ORDER BY a DESC LIMIT 3) ORDER BY a`;
    const rows = await spark.sql(sql).collect();
    expect(rows.map(({ total }) => total)).toEqual([1, 6, 6]);
  });

  test("an aggregate that a subquery repeats is computed once", async () => {
    const sql = `WITH c AS (SELECT id % 1000 AS k, sum(id) AS total FROM range(100000) GROUP BY k)
      SELECT k FROM c WHERE total = (SELECT max(total) FROM c)`;
    expect(await planWithSameRows("reuseSubplans", sql)).toContain("Scan shared 1");
  });
});

test.each([
  ["asc", 1],
  ["desc", 3],
])("a subquery keeps its ORDER BY x %s when its condition reads only outer columns", async (direction, x) => {
  const sql = `SELECT (SELECT x FROM VALUES (2), (1), (3) AS u(x) WHERE a < b ORDER BY x ${direction} LIMIT 1) AS x
    FROM VALUES (1, 10) AS t(a, b)`;
  expect(await spark.sql(sql).collect()).toEqual([{ x }]);
});
