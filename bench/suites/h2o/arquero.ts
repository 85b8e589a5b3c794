import { type ColumnTable, desc, loadCSV, op } from "arquero";
import type { Connection, Setup } from "../../harness/suite.js";
import { checksumOf, connectionTo, type GroupByName, TABLES, type TableEngine } from "./workload.js";

const PARSERS = { INT: Number, DOUBLE: Number, STRING: String };

const GROUP_BYS: Record<GroupByName, (rows: ColumnTable) => ColumnTable> = {
  g1: (rows) => rows.groupby("id1").rollup({ v1: op.sum("v1") }),
  g2: (rows) => rows.groupby("id1", "id2").rollup({ v1: op.sum("v1") }),
  g3: (rows) => rows.groupby("id3").rollup({ v1: op.sum("v1"), v3: op.mean("v3") }),
  g4: (rows) => rows.groupby("id4").rollup({ v1: op.mean("v1"), v2: op.mean("v2"), v3: op.mean("v3") }),
  g5: (rows) => rows.groupby("id6").rollup({ v1: op.sum("v1"), v2: op.sum("v2"), v3: op.sum("v3") }),
  g6: (rows) => rows.groupby("id4", "id5").rollup({ middle: op.median("v3"), deviation: op.stdev("v3") }),
  g7: (rows) => rows.groupby("id3").rollup({ spread: "d => op.max(d.v1) - op.min(d.v2)" }),
  g8: (rows) => rows.select("id6", "v3").groupby("id6").orderby(desc("v3")).slice(0, 2),
  g9: (rows) => rows.groupby("id2", "id4").rollup({ r2: "d => op.pow(op.corr(d.v1, d.v2), 2)" }),
  g10: (rows) => rows.groupby("id1", "id2", "id3", "id4", "id5", "id6").rollup({ v3: op.sum("v3"), n: op.count() }),
};

export async function connect(setup: Setup): Promise<Connection> {
  const engine: TableEngine<ColumnTable> = {
    load(table, path) {
      const parse = Object.fromEntries(Object.entries(TABLES[table]).map(([name, type]) => [name, PARSERS[type]]));
      return loadCSV(path, { parse });
    },
    groupBy: async (name, groups) => GROUP_BYS[name](groups),
    join: async ({ key, how }, x, right) => (how === "left" ? x.join_left(right, key) : x.join(right, key)),
    async checksum(table, measures) {
      const columns = measures.map((name) => table.array(name) as unknown[]);
      return checksumOf(table.numRows(), columns);
    },
  };
  return connectionTo(engine, setup.folder);
}
