import pl, { type DataFrame, type LazyDataFrame } from "nodejs-polars";
import type { Connection, Setup } from "../../harness/suite.js";
import { checksumOf, connectionTo, type GroupByName, TABLES, type TableEngine } from "./workload.js";

const { col } = pl;

const TYPES = { INT: pl.Int32, DOUBLE: pl.Float64, STRING: pl.String };

const GROUP_BYS: Record<GroupByName, (rows: LazyDataFrame) => LazyDataFrame> = {
  g1: (rows) => rows.groupBy("id1").agg(col("v1").sum()),
  g2: (rows) => rows.groupBy(["id1", "id2"]).agg(col("v1").sum()),
  g3: (rows) => rows.groupBy("id3").agg(col("v1").sum(), col("v3").mean()),
  g4: (rows) => rows.groupBy("id4").agg(col("v1").mean(), col("v2").mean(), col("v3").mean()),
  g5: (rows) => rows.groupBy("id6").agg(col("v1").sum(), col("v2").sum(), col("v3").sum()),
  g6: (rows) => rows.groupBy(["id4", "id5"]).agg(col("v3").median().as("middle"), col("v3").std().as("deviation")),
  g7: (rows) => rows.groupBy("id3").agg(col("v1").max().sub(col("v2").min()).as("spread")),
  g8: (rows) =>
    rows
      .groupBy("id6")
      .agg(col("v3").sort({ descending: true }).head(2))
      .explode("v3"),
  g9: (rows) => rows.groupBy(["id2", "id4"]).agg(pl.pearsonCorr("v1", "v2").pow(2).as("r2")),
  g10: (rows) => rows.groupBy(["id1", "id2", "id3", "id4", "id5", "id6"]).agg(col("v3").sum(), pl.len().as("n")),
};

/** A frame's memory is outside the heap and goes only with its handle, so the last result is collected by hand. */
function collectGarbage(): Promise<void> {
  globalThis.gc?.();
  return new Promise((resolve) => setImmediate(resolve));
}

export async function connect(setup: Setup): Promise<Connection> {
  // Polars reads this when it first needs its threads.
  process.env.POLARS_MAX_THREADS = String(setup.threads);
  const engine: TableEngine<DataFrame> = {
    async load(table, path) {
      const schema = Object.fromEntries(Object.entries(TABLES[table]).map(([name, type]) => [name, TYPES[type]]));
      return pl.readCSV(path, { schema });
    },
    groupBy: (name, groups) => GROUP_BYS[name](groups.lazy()).collect(),
    join: ({ key, how }, x, right) => x.lazy().join(right.lazy(), { on: key, how }).collect(),
    async checksum(frame, measures) {
      const columns = measures.map((name) => frame.getColumn(name).cast(pl.Float64).toArray());
      return checksumOf(frame.height, columns);
    },
    release: collectGarbage,
  };
  return connectionTo(engine, setup.folder);
}
