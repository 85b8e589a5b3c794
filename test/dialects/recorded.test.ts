import { SparkSession } from "flintframe";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { type Cell, casesOf, DIALECTS, inStableOrder } from "./answers.js";
import { SPARK_STATEMENTS } from "./tables.js";

const spark = SparkSession.builder.master("local[1]").getOrCreate();
beforeAll(async () => {
  for (const statement of SPARK_STATEMENTS) await spark.sql(statement).collect();
});
afterAll(() => spark.stop());

/** Zeros that end a fraction do not count, nor digits past the 13th of a long one. */
function comparable(cell: Cell) {
  if (cell === null || !/^-?\d+(\.\d+|(\.\d+)?e[+-]?\d+)$/i.test(cell)) return cell;
  return String(Number(Number(cell).toPrecision(13)));
}

async function answerOf(query: string, dialect: string): Promise<Cell[][]> {
  spark.conf.set("flintframe.sql.dialect", dialect);
  const frame = spark.sql(query);
  const { fields } = await frame.schema();
  const names = fields.map((_, i) => `c${i}`);
  const asText = names.map((name, i) => {
    const type = fields[i].dataType.simpleString();
    if (type !== "boolean") return `CAST(${name} AS STRING) AS ${name}`;
    return `${dialect === "mysql" ? `CAST(CAST(${name} AS INT) AS STRING)` : `left(CAST(${name} AS STRING), 1)`} AS ${name}`;
  });
  const rows = await frame
    .toDF(...names)
    .selectExpr(...asText)
    .collect();
  return [fields.map(({ name }) => name), ...rows.map((row) => Object.values(row) as Cell[])];
}

describe.each(DIALECTS)("%s answers as its server did", (dialect) => {
  it.each(casesOf(dialect).map(({ query, answer }) => [query, answer] as const))("%s", async (query, answer) => {
    if (answer === "error") {
      await expect(answerOf(query, dialect)).rejects.toMatchObject({ name: "SparkError" });
      return;
    }
    const settled = (rows: Cell[][]) =>
      inStableOrder(
        query,
        rows.map((row) => row.map(comparable)),
      );
    expect(settled(await answerOf(query, dialect))).toEqual(settled(answer));
  });
});
