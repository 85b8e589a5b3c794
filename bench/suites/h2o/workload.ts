import { join } from "node:path";
import type { Answer, Connection, Held } from "../../harness/suite.js";

export type ColumnType = "INT" | "DOUBLE" | "STRING";

const [INT, DOUBLE, STRING] = ["INT", "DOUBLE", "STRING"] as const;

export const TABLES = {
  groups: { id1: STRING, id2: STRING, id3: STRING, id4: INT, id5: INT, id6: INT, v1: INT, v2: INT, v3: DOUBLE },
  x: { id1: INT, id2: INT, id3: INT, id4: STRING, id5: STRING, id6: STRING, v1: DOUBLE },
  small: { id1: INT, id4: STRING, v2: DOUBLE },
  medium: { id1: INT, id2: INT, id4: STRING, id5: STRING, v2: DOUBLE },
  big: { id1: INT, id2: INT, id3: INT, id4: STRING, id5: STRING, id6: STRING, v2: DOUBLE },
};

export type TableName = keyof typeof TABLES;

export function csvPath(folder: string, table: TableName): string {
  return join(folder, `${table}.csv`);
}

function grouped(keys: string, measures: Record<string, string>): { sql: string; measures: string[] } {
  const items = Object.entries(measures).map(([name, aggregate]) => `${aggregate} AS ${name}`);
  return { sql: `SELECT ${keys}, ${items.join(", ")} FROM groups GROUP BY ${keys}`, measures: Object.keys(measures) };
}

/** The SQL of each question about `groups`, and the columns of its result that the checksum reads. */
export const GROUP_BYS = {
  g1: grouped("id1", { v1: "sum(v1)" }),
  g2: grouped("id1, id2", { v1: "sum(v1)" }),
  g3: grouped("id3", { v1: "sum(v1)", v3: "avg(v3)" }),
  g4: grouped("id4", { v1: "avg(v1)", v2: "avg(v2)", v3: "avg(v3)" }),
  g5: grouped("id6", { v1: "sum(v1)", v2: "sum(v2)", v3: "sum(v3)" }),
  g6: grouped("id4, id5", { middle: "median(v3)", deviation: "stddev(v3)" }),
  g7: grouped("id3", { spread: "max(v1) - min(v2)" }),
  g8: {
    sql: `SELECT id6, v3
      FROM (SELECT id6, v3, row_number() OVER (PARTITION BY id6 ORDER BY v3 DESC) AS place FROM groups) AS ranked
      WHERE place <= 2`,
    measures: ["v3"],
  },
  g9: grouped("id2, id4", { r2: "pow(corr(v1, v2), 2)" }),
  g10: grouped("id1, id2, id3, id4, id5, id6", { v3: "sum(v3)", n: "count(*)" }),
};

export type GroupByName = keyof typeof GROUP_BYS;

/** Of `x` with another table. The result has every column of both, and the key once. */
export interface Join {
  readonly right: TableName;
  readonly key: string;
  readonly how: "inner" | "left";
}

const JOINS: Record<string, Join> = {
  j1: { right: "small", key: "id1", how: "inner" },
  j2: { right: "medium", key: "id2", how: "inner" },
  j3: { right: "medium", key: "id2", how: "left" },
  j4: { right: "medium", key: "id5", how: "inner" },
  j5: { right: "big", key: "id3", how: "inner" },
};

/** `load` is first, so that no engine holds a copy of its file yet. */
export const QUERY_NAMES = ["load", ...Object.keys(GROUP_BYS), ...Object.keys(JOINS)];

export function joinSql({ right, key, how }: Join): string {
  const others = Object.keys(TABLES[right]).filter((column) => column !== key);
  const items = others.map((column) => `${right}.${column} AS ${column in TABLES.x ? `${column}_right` : column}`);
  return `SELECT x.*, ${items.join(", ")} FROM x ${how} JOIN ${right} ON x.${key} = ${right}.${key}`;
}

/** The number of rows, then the mean and the mean square of each measure. Squares notice a row in the wrong group. */
export function checksumSql(table: string, measures: readonly string[]): string {
  const means = measures.map((name) => `avg(${name}) AS mean_${name}, avg(pow(${name}, 2)) AS square_${name}`);
  return `SELECT count(*) AS n_rows, ${means.join(", ")} FROM ${table}`;
}

/** `checksumSql` for an engine without SQL. */
export function checksumOf(rows: number, measures: readonly Iterable<unknown>[]): Answer {
  const means = measures.flatMap((values) => {
    let [count, sum, squares] = [0, 0, 0];
    for (const value of values) {
      if (value === null || value === undefined) continue;
      count += 1;
      sum += Number(value);
      squares += Number(value) ** 2;
    }
    return [sum / count, squares / count];
  });
  return [[rows, ...means]];
}

/** An engine whose every `Table` is whole and in memory by the time that it is handed over. */
export interface TableEngine<Table> {
  load(table: TableName, path: string): Promise<Table>;
  groupBy(name: GroupByName, groups: Table): Promise<Table>;
  join(join: Join, x: Table, right: Table): Promise<Table>;
  checksum(table: Table, measures: readonly string[]): Promise<Answer>;
  release?(table: Table): Promise<void>;
  close?(): Promise<void>;
}

/** A table is loaded by the warm-up of the first query that reads it. */
export function connectionTo<Table>(engine: TableEngine<Table>, folder: string): Connection {
  const loaded = new Map<TableName, Table>();
  const load = (name: TableName): Promise<Table> => engine.load(name, csvPath(folder, name));
  const table = async (name: TableName): Promise<Table> => {
    const rows = loaded.get(name) ?? (await load(name));
    loaded.set(name, rows);
    return rows;
  };
  const held = (result: Table, measures: readonly string[]): Held => ({
    checksum: () => engine.checksum(result, measures),
    release: async () => engine.release?.(result),
  });
  return {
    async run(query) {
      if (query === "load") return held(await load("groups"), ["v1", "v2", "v3"]);
      if (query in JOINS) {
        const joined = await engine.join(JOINS[query], await table("x"), await table(JOINS[query].right));
        return held(joined, ["v1", "v2"]);
      }
      const name = query as GroupByName;
      return held(await engine.groupBy(name, await table("groups")), GROUP_BYS[name].measures);
    },
    close: async () => engine.close?.(),
  };
}
