import { type Random, seededRandom, writeLines } from "../generating.js";
import { csvPath, TABLES, type TableName } from "./workload.js";

const ROWS = 5_000_000;
const FEW_GROUPS = 100;

type Cells = (string | number)[];

function writeTable(folder: string, table: TableName, rows: number, cellsOf: (row: number) => Cells): void {
  const header = Object.keys(TABLES[table]).join(",");
  writeLines(csvPath(folder, table), rows + 1, (line) => (line === 0 ? header : cellsOf(line - 1).join(",")));
}

function shuffled(values: Int32Array, below: Random): Int32Array {
  for (let last = values.length - 1; last > 0; last--) {
    const other = below(last + 1);
    [values[last], values[other]] = [values[other], values[last]];
  }
  return values;
}

/** `count` keys for each side of a join, in random order. Nine in ten are on both sides. */
function joinKeys(count: number, below: Random): { left: Int32Array; right: Int32Array } {
  const unmatched = Math.round(count / 10);
  const all = Int32Array.from({ length: count + unmatched }, (_, index) => index + 1);
  shuffled(all, below);
  return { left: shuffled(all.slice(0, count), below), right: shuffled(all.slice(unmatched), below) };
}

/** Scale 1 is 5 million rows in `groups`, `x` and `big`, in random order and without nulls. */
export function writeData(folder: string, scale: number): void {
  const below = seededRandom(0x1b873593);
  const rows = Math.ceil(ROWS * scale);
  const upTo = (limit: number): number => 1 + below(limit);
  const measure = (): string => (below(100_000_000) / 1e6).toFixed(6);
  const padded = (limit: number, digits: number): string => `id${String(upTo(limit)).padStart(digits, "0")}`;
  const manyGroups = Math.ceil(rows / FEW_GROUPS);
  writeTable(folder, "groups", rows, () => {
    const texts = [padded(FEW_GROUPS, 3), padded(FEW_GROUPS, 3), padded(manyGroups, 10)];
    return [...texts, upTo(FEW_GROUPS), upTo(FEW_GROUPS), upTo(manyGroups), upTo(5), upTo(15), measure()];
  });

  const [few, some, many] = [rows / 1e6, rows / 1e3, rows].map((count) => {
    return joinKeys(Math.max(10, Math.ceil(count)), below);
  });
  const pick = (keys: Int32Array): number => keys[below(keys.length)];
  const rowOf = (...keys: number[]): Cells => [...keys, ...keys.map((key) => `id${key}`), measure()];
  writeTable(folder, "x", rows, (row) => rowOf(pick(few.left), pick(some.left), many.left[row]));
  writeTable(folder, "small", few.right.length, (row) => rowOf(few.right[row]));
  writeTable(folder, "medium", some.right.length, (row) => rowOf(pick(few.right), some.right[row]));
  writeTable(folder, "big", rows, (row) => rowOf(pick(few.right), pick(some.right), many.right[row]));
}
