import { SparkSession } from "flintframe";
import { afterAll, expect, it } from "vitest";
import * as catalog from "../../../dataframe/functions/catalog.js";
import * as internalCatalog from "../../../sql/functions/internal-catalog.js";

const spark = SparkSession.builder.master("local[1]").getOrCreate();
afterAll(() => spark.stop());

const entries = Object.entries({ ...catalog, ...internalCatalog });

it.each(entries.filter(([name, { aliases }]) => !aliases?.includes(name)))(
  "the example of %s holds",
  async (_, { example }) => {
    const [sql, expected] = example;
    const query = sql.startsWith("SELECT") ? sql : `SELECT ${sql}`;
    const rows = await spark
      .sql(`SELECT CAST(result AS STRING) AS result FROM (${query}) AS example(result)`)
      .collect();
    expect(rows).toEqual([{ result: expected }]);
  },
);
