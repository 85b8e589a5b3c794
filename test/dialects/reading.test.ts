import { SparkSession } from "flintframe";
import { afterAll, afterEach, describe, expect, it } from "vitest";

const spark = SparkSession.builder.master("local[1]").getOrCreate();
afterEach(() => spark.conf.set("spark.sql.ansi.enabled", "true"));
afterAll(() => spark.stop());

function frameOf(dialect: string, query: string, parameters?: unknown[] | Record<string, unknown>) {
  spark.conf.set("flintframe.sql.dialect", dialect);
  return spark.sql(query, parameters);
}

const rowsOf = async (...args: Parameters<typeof frameOf>) => frameOf(...args).collect();

describe("the setting", () => {
  it("changes what the same text means", async () => {
    const query = "SELECT 7 / 2 AS x";
    expect(await rowsOf("spark", query)).toEqual([{ x: 3.5 }]);
    expect(await rowsOf("postgresql", query)).toEqual([{ x: 3 }]);
    expect(await rowsOf("mysql", query)).toEqual([{ x: "3.5000" }]);
  });

  it("can be changed by SET from any dialect, for the very next query", async () => {
    frameOf("mysql", "SET flintframe.sql.dialect = postgresql");
    expect(await spark.sql("SELECT 7 / 2 AS x").collect()).toEqual([{ x: 3 }]);
  });

  it("leaves expressions of the DataFrame API to Spark's grammar", async () => {
    expect(await frameOf("postgresql", "SELECT 7 AS n").selectExpr("n / 2 AS x").collect()).toEqual([{ x: 3.5 }]);
  });

  it("refuses an unknown dialect, and a dialect without ANSI mode", () => {
    expect(() => spark.conf.set("flintframe.sql.dialect", "oracle")).toThrow("spark or postgresql or mysql");
    spark.conf.set("spark.sql.ansi.enabled", "false");
    expect(() => frameOf("mysql", "SELECT 1")).toThrow("spark.sql.ansi.enabled");
  });
});

describe("parameters", () => {
  it("are numbered in PostgreSQL", async () => {
    const rows = await rowsOf("postgresql", "SELECT $2 || '$1' AS a, $1::int / 2 AS b LIMIT $1", [7, "'; --"]);
    expect(rows).toEqual([{ a: "'; --$1", b: 3 }]);
  });

  it("are counted in the order of the text in MySQL", async () => {
    const query = "SELECT (SELECT ?) AS a, '?' AS b, ? AS c FROM (SELECT ? AS n) t WHERE n = ? LIMIT ?, ?";
    expect(await rowsOf("mysql", query, [1, 2, 3, 3, 0, 1])).toEqual([{ a: 1, b: "?", c: 2 }]);
  });

  it.each(["postgresql", "mysql"])("can be named in %s, and must be given", async (dialect) => {
    expect(await rowsOf(dialect, "SELECT :n + 1 AS x", { n: 1 })).toEqual([{ x: 2 }]);
    await expect(rowsOf(dialect, "SELECT :n")).rejects.toThrow("UNBOUND_SQL_PARAMETER");
  });
});

describe.each(["postgresql", "mysql"])("%s", (dialect) => {
  it("calls a registered function", async () => {
    spark.udf.register("twice", (n: number) => n * 2, "int");
    expect(await rowsOf(dialect, "SELECT TWICE(4) AS x")).toEqual([{ x: 8 }]);
  });

  it.each([
    ["parentheses", "(1 + ", ")", 61],
    ["calls", "abs(", ")", 1],
    ["CASE", "CASE WHEN true THEN ", " END", 1],
    ["subqueries", "(SELECT ", ")", 1],
  ])("reads %s 60 deep, and refuses 5,000", async (_, open, close, x) => {
    const nested = (depth: number) => `SELECT ${open.repeat(depth)}1${close.repeat(depth)} AS x`;
    expect(await rowsOf(dialect, nested(60))).toEqual([{ x }]);
    expect(() => frameOf(dialect, nested(5000))).toThrow("FAILED_TO_PARSE_TOO_COMPLEX");
  });

  it("reads long chains and lists", async () => {
    const numbers = Array.from({ length: 500 }, (_, i) => i);
    const condition = `(${numbers.map((i) => `n = ${i}`).join(" OR ")}) AND n IN (${numbers.join(", ")})`;
    const blocks = numbers.slice(0, 20).map((i) => `SELECT ${i * 50} AS n`);
    const query = `SELECT count(*) AS x FROM (${blocks.join(" UNION ALL ")}) t`;
    expect(await rowsOf(dialect, `${query} WHERE ${condition}`)).toEqual([{ x: 10 }]);
  });

  it("points at a syntax error in the user's own text", () => {
    expect(() => frameOf(dialect, "SELECT 'a long string',\n  f(x) FROM t WHERE a = = b")).toThrow(
      /line 2, column 2[35]/,
    );
  });

  it.each([
    ["SELECT * FROM t ANTI JOIN u ON a = b", "ANTI JOIN"],
    ["SELECT * FROM t LEFT SEMI JOIN u ON a = b", "SEMI JOIN"],
    ["SELECT * FROM t JOIN u ON a = b, v ON c", "JOIN before"],
    ["SELECT a INTO b FROM t", "INTO"],
    ["SELECT a FROM t FOR UPDATE", "FOR"],
    ["SELECT a COLLATE x FROM t", "COLLATE"],
    ["SELECT a -> 'b' FROM t", "->"],
    ["SELECT a > ALL (SELECT 1)", "> ALL"],
    ["SELECT (1, 2) = (1, 2)", "row value"],
    ["SELECT x'41'", "prefix x"],
    ["SELECT 0x41", "0x41"],
    ["SELECT TIME '10:00'", "type TIME"],
    ["SELECT 1 FROM t FETCH FIRST 1 ROW WITH TIES", "WITH TIES"],
    ["SELECT sum(a) OVER (ORDER BY a GROUPS 1 PRECEDING)", "GROUPS"],
    ["SELECT sum(a) OVER (w ORDER BY a)", "named one"],
    ["SELECT abs(DISTINCT a)", "DISTINCT"],
    ["SELECT xxhash64(1)", "no function `xxhash64`"],
    ["SELECT 1; SELECT 2", "one statement only"],
    ["SELECT 'open", "quote"],
    ["SELECT (1", "')'"],
    ["CREATE TEMP VIEW v AS SELECT 7 / 2", "queries only"],
    [`SELECT 0.${"1".repeat(39)}`, "38 digits"],
  ])("refuses %s", async (query, words) => {
    await expect(rowsOf(dialect, query)).rejects.toThrow(words);
  });
});

it.each([
  ["postgresql", "SELECT 'a' ~ '\\ya'", "regular expression"],
  ["postgresql", "SELECT 'a' ~ '[[:alpha:]]'", "regular expression"],
  ["postgresql", "SELECT substring('abc', '2')", "position"],
  ["postgresql", "SELECT 'a'::char(3)", "CHAR(3)"],
  ["postgresql", "SELECT int '1'", "literal of this type"],
  ["postgresql", "SELECT now() AT TIME ZONE 'UTC'", "AT TIME ZONE"],
  ["postgresql", "SELECT now()::text", "making text"],
  ["postgresql", "SELECT to_char(now(), 'Month')", "to_char"],
  ["postgresql", "SELECT ARRAY[1]", "ARRAY"],
  ["postgresql", "SELECT INTERVAL '1 month' / 2", "fraction"],
  ["mysql", "SELECT /*! 1 + */ 1", "comment"],
  ["mysql", "SELECT 1 = 2 BETWEEN 0 AND 1", "BETWEEN"],
  ["mysql", "SELECT DATE '2024-01-01' + 1", "arithmetic"],
  ["mysql", "SELECT -1 & 1", "unsigned"],
  ["mysql", "SELECT year('240105')", "not a date"],
  ["mysql", "SELECT @total", "@"],
  ["mysql", "SELECT CASE rand() WHEN 1 THEN 2 END", "RAND"],
])("%s refuses %s", async (dialect, query, words) => {
  await expect(rowsOf(dialect, query)).rejects.toThrow(words);
});
