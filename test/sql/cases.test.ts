// Runs test/sql/cases/**/*.sql. Blank lines separate statements, and a query is followed by what it gives:
//
//   ----                  then its rows in any order, each value cast to a string, with ` | ` between them
//   ---- ordered          the same, in this order
//   ---- error CLASS      or the start of the class of its error
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SparkSession } from "flintframe";
import { describe, expect, test } from "vitest";

const ROOT = fileURLToPath(new URL("cases", import.meta.url));

const SEVERAL_PARTITIONS = {
  "spark.sql.leafNodeDefaultParallelism": "3",
  "spark.sql.shuffle.partitions": "3",
  "spark.sql.autoBroadcastJoinThreshold": "-1",
};
const NO_OPTIMIZER = { "flintframe.optimizer.enabled": "false" };
const MODES = {
  "one partition": {},
  "several partitions": SEVERAL_PARTITIONS,
  "one partition, no optimizer": NO_OPTIMIZER,
  "several partitions, no optimizer": { ...SEVERAL_PARTITIONS, ...NO_OPTIMIZER },
};

function statementsOf(text) {
  return text
    .trim()
    .split(/\n\n+/)
    .map((block) => {
      const [, sql, verdict, rows] = /^([^]*?)(?:\n----(.*)\n?([^]*))?$/.exec(block);
      return { sql, verdict: verdict?.trim(), rows: rows ? rows.split("\n") : [] };
    });
}

async function rowsOf(frame) {
  const names = (await frame.columns()).map((_, position) => `c${position}`);
  const rows = await frame
    .toDF(...names)
    .selectExpr(...names.map((name) => `CAST(${name} AS STRING) AS ${name}`))
    .collect();
  const cell = (value) => (value === "" ? "(empty)" : (value ?? "NULL").replaceAll("\n", "\\n"));
  return rows.map((row) => Object.values(row).map(cell).join(" | ").trimEnd());
}

async function check(spark, { sql, verdict, rows }) {
  if (verdict === undefined) return spark.sql(sql).collect();
  if (verdict.startsWith("error ")) {
    const wanted = verdict.slice("error ".length);
    const outcome = await Promise.resolve()
      .then(() => spark.sql(sql).collect())
      .then(
        () => "no error",
        (error) => (error.errorClass?.startsWith(wanted) ? wanted : error.stack),
      );
    return expect.soft(outcome, sql).toBe(wanted);
  }
  const given = await Promise.resolve()
    .then(() => rowsOf(spark.sql(sql)))
    .catch((error) => [error.stack]);
  if (verdict === "ordered") expect.soft(given, sql).toEqual(rows);
  else expect.soft(given.toSorted(), sql).toEqual(rows.toSorted());
}

const files = readdirSync(ROOT, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".sql"));

describe.each(files.toSorted())("%s", (file) => {
  test.each(Object.entries(MODES))("%s", async (_mode, settings) => {
    const warehouse = mkdtempSync(join(tmpdir(), "warehouse-"));
    let builder = SparkSession.builder.master("local[2]").config("spark.sql.warehouse.dir", warehouse);
    for (const [key, value] of Object.entries(settings)) builder = builder.config(key, value);
    const spark = builder.getOrCreate();
    try {
      for (const statement of statementsOf(readFileSync(join(ROOT, file), "utf8"))) await check(spark, statement);
    } finally {
      await spark.stop();
      rmSync(warehouse, { recursive: true, force: true });
    }
  });
});
