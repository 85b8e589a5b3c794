import { cpSync, existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { functions as F } from "flintframe";
import { beforeEach, describe, expect, test } from "vitest";
import { errorClassOf, useSession, valuesOf } from "./session-tools.js";

const { spark: first, path, file } = useSession();
const FIXTURE = fileURLToPath(new URL("fixtures/warehouse-v1", import.meta.url));

let spark = first;
const sessionAt = (warehouse) => {
  const session = first.newSession();
  session.conf.set("spark.sql.warehouse.dir", warehouse);
  return session;
};
const run = (text) => valuesOf(spark.sql(text));
const filesUnder = (folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).toSorted();

beforeEach(() => {
  spark = sessionAt(path("warehouse"));
});

describe("the warehouse", () => {
  test("is not made by looking, nor by a table that fails", async () => {
    expect(await run("SHOW TABLES")).toEqual([]);
    expect(await errorClassOf(() => run("CREATE TABLE t AS SELECT 1 / (id - 2) AS x FROM range(4)"))).toBe(
      "DIVIDE_BY_ZERO",
    );
    expect(filesUnder(path())).toEqual([]);
  });

  test("is unchanged by an insert or a replacement that fails", async () => {
    await run("CREATE TABLE t AS SELECT 1 AS x");
    const before = filesUnder(path());
    for (const start of ["INSERT INTO t", "INSERT OVERWRITE t", "CREATE OR REPLACE TABLE t AS"]) {
      expect(await errorClassOf(() => run(`${start} SELECT 1 / (id - 2) AS y FROM range(4)`))).toBe("DIVIDE_BY_ZERO");
    }
    expect(filesUnder(path())).toEqual(before);
    expect(await run("SELECT x FROM t")).toEqual([[1]]);
  });

  test("no name reaches outside it", async () => {
    file("kept/data.txt", "mine");
    for (const text of ["CREATE TABLE `../kept` (a INT)", "CREATE DATABASE `..`", "CREATE VIEW `/v` AS SELECT 1"]) {
      expect(await errorClassOf(() => run(text))).toBe("INVALID_SCHEMA_OR_RELATION_NAME");
    }
    await run("DROP TABLE IF EXISTS `../kept`");
    await run("DROP DATABASE IF EXISTS `..` CASCADE");
    expect(filesUnder(path())).toEqual(["kept", "kept/data.txt"]);
  });

  test("a new table does not take over a folder that has files", async () => {
    file("warehouse/t/notes.txt", "mine");
    expect(await errorClassOf(() => run("CREATE TABLE t (a INT)"))).toBe("LOCATION_ALREADY_EXISTS");
  });

  test("can be moved, and a later session finds its tables", async () => {
    await run("CREATE TABLE t AS SELECT named_struct('a b', 1) AS s");
    renameSync(path("warehouse"), path("moved"));
    expect(await valuesOf(sessionAt(path("moved")).table("T"))).toEqual([[{ "a b": 1 }]]);
  });

  test("of format version 1 is read, and a later or damaged one is refused", async () => {
    cpSync(FIXTURE, path("warehouse"), { recursive: true });
    expect(await run("SELECT * FROM harbour.boats")).toEqual([["Tern", 2024]]);
    expect(await run("SELECT * FROM names")).toEqual([["Tern"]]);
    const definition = "warehouse/.catalog/default/names.json";
    for (const text of [readFileSync(path(definition), "utf8").replace(": 1", ": 2"), "{", '{"version":1}']) {
      file(definition, text);
      expect(await errorClassOf(() => run("SELECT * FROM names"))).toBe("INVALID_TABLE_DEFINITION");
    }
  });

  test("an external table finds its partitions, and leaves its files when it is dropped", async () => {
    const data = file("data/year=2024/a.csv", "name\nTern\n");
    await spark.catalog.createTable("t", path("data"), "csv", { header: true });
    await run("INSERT INTO t VALUES ('Skua', 2025)");
    expect(await run("SELECT * FROM t ORDER BY year")).toEqual([
      ["Tern", 2024],
      ["Skua", 2025],
    ]);
    await run("DROP TABLE t");
    expect(existsSync(data)).toBe(true);
  });
});

describe("the writer", () => {
  test("saveAsTable follows the mode, and appends by name", async () => {
    await spark.sql("SELECT 1 AS a, 'x' AS b").write.partitionBy("a").saveAsTable("t");
    const other = spark.sql("SELECT 2 AS a, 'y' AS b");
    expect(await errorClassOf(() => other.write.saveAsTable("t"))).toBe("TABLE_OR_VIEW_ALREADY_EXISTS");
    await other.write.mode("ignore").saveAsTable("t");
    await other.write.mode("append").saveAsTable("t");
    expect((await run("SELECT * FROM t ORDER BY a")).flat()).toEqual(["x", 1, "y", 2]);
    await spark.table("t").groupBy().count().write.saveAsTable("t", { mode: "overwrite", format: "json" });
    expect(await run("SELECT * FROM t")).toEqual([[2]]);
  });

  test("insertInto goes by position, and cached frames see its rows", async () => {
    await run("CREATE TABLE t (a INT)");
    const total = spark.sql("SELECT sum(a) FROM t").cache();
    expect(await valuesOf(total)).toEqual([[null]]);
    await spark.range(4).write.insertInto("t");
    expect(await valuesOf(total)).toEqual([[6]]);
    await spark.range(2).write.insertInto("t", true);
    expect(await valuesOf(total)).toEqual([[1]]);
  });
});

describe("spark.catalog", () => {
  test("lists databases, tables, columns and functions", async () => {
    const { catalog } = spark;
    spark.sql("CREATE DATABASE d");
    spark.sql("CREATE TABLE d.t (y INT, a STRING COMMENT 'first') PARTITIONED BY (y) COMMENT 'mine'");
    spark.range(1).createTempView("v");
    await catalog.setCurrentDatabase("d");
    expect(await catalog.currentDatabase()).toBe("d");
    expect((await catalog.listDatabases()).map(({ name }) => name)).toEqual(["d", "default"]);
    expect(await catalog.listTables()).toMatchObject([
      { name: "t", namespace: ["d"], tableType: "MANAGED", description: "mine" },
      { name: "v", catalog: null, isTemporary: true },
    ]);
    expect(await catalog.listColumns("t")).toMatchObject([
      { name: "a", dataType: "string", description: "first", isPartition: false },
      { name: "y", dataType: "int", description: null, isPartition: true },
    ]);
    await catalog.registerFunction("shout", (text) => `${String(text)}!`);
    expect((await catalog.listFunctions(undefined, "shou*|abs")).map(({ name }) => name)).toEqual(["abs", "shout"]);
    const answers = [catalog.tableExists("t"), catalog.tableExists("t", "default"), catalog.databaseExists("e")];
    expect(await Promise.all([...answers, catalog.functionExists("nope")])).toEqual([true, false, false, false]);
    expect([await catalog.dropTempView("v"), await catalog.dropTempView("v")]).toEqual([true, false]);
  });

  test("a cached table keeps its rows until it is refreshed", async () => {
    await spark.catalog.createTable("t", { path: file("a.txt", "old"), source: "text" });
    await run("CACHE TABLE t");
    file("a.txt", "newer");
    expect([await spark.catalog.isCached("default.t"), await run("TABLE t")]).toEqual([true, [["old"]]]);
    await spark.catalog.refreshTable("t");
    expect(await run("TABLE t")).toEqual([["newer"]]);
    await spark.catalog.clearCache();
    expect(await spark.catalog.isCached("t")).toBe(false);
  });
});

describe("a session", () => {
  test("a frame keeps the database and the variables that it was made with", async () => {
    for (const text of ["CREATE TABLE t AS SELECT 1 AS a", "CREATE DATABASE d", "DECLARE v = 10"]) spark.sql(text);
    const frame = spark.sql("SELECT a + v FROM t");
    for (const text of ["USE d", "CREATE TABLE t AS SELECT 2 AS a", "SET VAR v = 20"]) spark.sql(text);
    expect([await valuesOf(frame), await run("SELECT a + v FROM t")]).toEqual([[[11]], [[22]]]);
  });

  test("shares only global views with a new one", async () => {
    spark.range(1).createTempView("own");
    spark.range(1).createGlobalTempView("shared");
    const { catalog } = spark.newSession();
    expect([await catalog.tableExists("own"), await catalog.dropGlobalTempView("shared")]).toEqual([false, true]);
  });

  test("interrupts the actions that have a tag", async () => {
    spark.addTag("slow");
    const slow = errorClassOf(() => spark.range(1e13).filter("id % 7 = 9").count());
    await Promise.resolve();
    spark.clearTags();
    const quick = spark.range(3).count();
    await spark.interruptTag("slow");
    expect([await slow, await quick]).toEqual(["SPARK_JOB_CANCELLED", 3]);
  });

  test("makes frames of generators", async () => {
    expect(await valuesOf(spark.tvf.posexplode(F.expr("array('a')")))).toEqual([[0, "a"]]);
  });
});
