// servers: postgresql, mariadb
import { inspect } from "node:util";
import { SparkSession } from "flintframe";
import { createConnection } from "mysql2/promise";
import pg from "pg";
import { afterAll, describe, expect, it } from "vitest";
import { behavesAsADatabase } from "../databases/common.js";

process.env.TZ = "Asia/Kathmandu";
const spark = SparkSession.builder.master("local[2]").getOrCreate();
const postgresql = new pg.Client(process.env.POSTGRESQL_URL);
await postgresql.connect();
await postgresql.query("CREATE SCHEMA jdbc; SET search_path = jdbc");
const mariadb = await createConnection({ uri: process.env.MARIADB_URL!, multipleStatements: true });
await mariadb.query("CREATE DATABASE jdbc; USE jdbc");

afterAll(() => Promise.all([spark.stop(), postgresql.end(), mariadb.end()]));

async function asText(frame: ReturnType<typeof spark.sql>) {
  const casts = (await frame.columns()).map((name) => `CAST(${name} AS STRING)`);
  return Object.values((await frame.selectExpr(...casts).collect())[0]);
}

describe("PostgreSQL", () => {
  const url = `jdbc:postgresql://${new URL(process.env.POSTGRESQL_URL!).host}/postgres?user=tester&currentSchema=jdbc`;
  behavesAsADatabase(spark, url, (sql) => postgresql.query(sql));

  it("maps its own types", async () => {
    await postgresql.query(`CREATE TABLE own AS SELECT 1::int2 a, 1.5::numeric b, 'x'::char(3) c, '{"k": 1}'::jsonb d,
      '{1,NULL}'::int8[] e, '0044-03-15 BC'::date f, 'infinity'::timestamptz g, '10:15:00.5'::time h, 1234.5::money i,
      'NaN'::float8 j, ARRAY['a,"b', 'NULL'] k, gen_random_uuid() l, ARRAY['A'::bytea] m`);
    const own = spark.read.jdbc(url, "JDBC.Own");
    expect((await own.schema()).simpleString()).toBe(
      "struct<a:smallint,b:decimal(38,18),c:string,d:string,e:array<bigint>,f:date,g:timestamp,h:timestamp,i:double,j:double,k:array<string>,l:string,m:array<binary>>",
    );
    const expected = [
      "1",
      "1.500000000000000000",
      "x  ",
      '{"k": 1}',
      "[1, null]",
      "-0043-03-15",
      "9999-12-31 23:59:59.999",
      "1970-01-01 10:15:00.5",
      "1234.5",
      "NaN",
      '[a,"b, NULL]',
      "[A]",
    ];
    expect(await asText(own.filter("j > 1e308D AND c = 'x  ' AND c != 'x' AND l != 'x'").drop("l"))).toEqual(expected);
    await own.write.jdbc(url, "own", { mode: "overwrite", truncate: true });
    expect(await asText(own.drop("l"))).toEqual(expected);
    await own.write.jdbc(url, "copied");
    expect(await asText(spark.read.jdbc(url, "copied").drop("l"))).toEqual(expected);
  });

  it("takes a timestamp without a zone to be in the session's", async () => {
    await postgresql.query("CREATE TABLE wall (t timestamp)");
    const session = spark.newSession();
    session.conf.set("spark.sql.session.timeZone", "+02:00");
    await session.sql("SELECT TIMESTAMP'2024-01-01 10:00:00Z' AS t").write.jdbc(url, "wall", "append");
    expect((await postgresql.query("SELECT t::text FROM wall")).rows).toEqual([{ t: "2024-01-01 12:00:00" }]);
    expect(await session.read.jdbc(url, "wall").filter("t = TIMESTAMP'2024-01-01 10:00:00Z'").count()).toBe(1);
  });

  it("streams, and filters in the database", async () => {
    const endless = spark.read.jdbc(url, "(SELECT generate_series(1, 2000000000) AS n) AS t");
    expect(await endless.limit(2).collect()).toEqual([{ n: 1 }, { n: 2 }]);
    const risky = spark.read.jdbc(url, "(SELECT id, 1 / id AS q FROM many) AS t");
    expect(await risky.filter("id = 1").collect()).toEqual([{ id: 1, q: 1 }]);
  });

  it("reads again when it loses the connection", async () => {
    await postgresql.query("CREATE SEQUENCE tries");
    const once = "(SELECT CASE WHEN nextval('tries') = 1 THEN pg_terminate_backend(pg_backend_pid()) END AS x) AS t";
    expect(await spark.read.jdbc(url, once).collect()).toEqual([{ x: null }]);
  });

  it("does not go without encryption that was asked for", async () => {
    await expect(spark.read.jdbc(`${url}&sslmode=require`, "many").count()).rejects.toThrow(/CONNECTION.*SSL/);
  });

  it("hides a password that the server repeats", async () => {
    const error = await spark.read.jdbc(`${url}&password=hunter2`, "hunter2").count().catch(inspect);
    expect(error).toContain('relation "***" does not exist');
    expect(error).not.toContain("hunter2");
  });
});

describe("MariaDB", () => {
  const server = `jdbc:mysql://${new URL(process.env.MARIADB_URL!).host}/jdbc`;
  const url = `${server}?user=root`;
  behavesAsADatabase(spark, url, (sql) => mariadb.query(sql));

  it("maps its own types", async () => {
    await mariadb.query(`SET sql_mode = ''; CREATE TABLE own (a TINYINT(1), b INT UNSIGNED, c BIGINT UNSIGNED, d YEAR, e ENUM('x'),
      f JSON, g TIME(3), h DATE, i CHAR(3) CHARACTER SET latin1, j DECIMAL(5,2) UNSIGNED);
      INSERT INTO own VALUES (2, 4294967295, 18446744073709551615, 2024, 'x', '{"k": 1}', '10:15:00.05', '0000-00-00', 'é', 1.5)`);
    await expect(spark.read.jdbc(url, "own").collect()).rejects.toThrow("zeroDateTimeBehavior");
    const own = spark.read.jdbc(`${url}&zeroDateTimeBehavior=CONVERT_TO_NULL`, "own");
    expect((await own.schema()).simpleString()).toBe(
      "struct<a:boolean,b:bigint,c:decimal(20,0),d:date,e:string,f:string,g:timestamp,h:date,i:string,j:decimal(5,2)>",
    );
    expect(
      await asText(own.filter("a = true AND h IS NULL AND i IN ('é', '😀') AND c > 18446744073709551614")),
    ).toEqual([
      "true",
      "4294967295",
      "18446744073709551615",
      "2024-01-01",
      "x",
      '{"k": 1}',
      "1970-01-01 10:15:00.05",
      null,
      "é",
      "1.50",
    ]);
  });

  it("streams", async () => {
    expect(await spark.read.jdbc(url, "seq_1_to_2000000000").limit(1).collect()).toEqual([{ seq: "1" }]);
  });

  it("reads again when it loses the connection", async () => {
    const counting = spark.read.jdbc(url, "(SELECT SLEEP(0.5) AS slept FROM seq_1_to_1) AS t").collect();
    const sleepers = "SELECT id FROM information_schema.processlist WHERE state = 'User sleep'";
    const sleeping = async () => (await mariadb.query(sleepers))[0] as { id: number }[];
    await expect.poll(sleeping, { timeout: 10_000, interval: 20 }).toHaveLength(1);
    await mariadb.query("KILL ?", [(await sleeping())[0].id]);
    expect(await counting).toEqual([{ slept: 0 }]);
  });

  it("keeps a table that it cannot replace, and leaves no other behind", async () => {
    await mariadb.query(`CREATE TABLE parent (id BIGINT PRIMARY KEY); INSERT INTO parent VALUES (7);
      CREATE TABLE child (id BIGINT, FOREIGN KEY (id) REFERENCES parent (id)); CREATE TABLE plain (id BIGINT) ENGINE=MyISAM`);
    await expect(spark.range(1).write.jdbc(url, "parent", "overwrite")).rejects.toThrow("foreign key");
    expect(await spark.read.jdbc(url, "parent").collect()).toEqual([{ id: 7 }]);
    expect((await mariadb.query("SHOW TABLES LIKE 'flintframe%'"))[0]).toEqual([]);
    await expect(spark.range(1).write.jdbc(url, "plain", "overwrite", { truncate: true })).rejects.toThrow(
      "no transactions",
    );
  });

  it("logs in with a password, and does not show a wrong one", async () => {
    await mariadb.query("CREATE USER reader@localhost IDENTIFIED BY 'a&b'; GRANT SELECT ON jdbc.* TO reader@localhost");
    expect(await spark.read.jdbc(`${server}?user=reader&password=a%26b`, "parent").count()).toBe(1);
    const error = await spark.read
      .jdbc(server, "parent", { user: "reader", password: "hunter2" })
      .count()
      .catch(inspect);
    expect(error).toContain("Access denied");
    expect(error).not.toContain("hunter2");
  });
});
