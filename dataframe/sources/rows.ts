import { CollectedArray } from "../../core-rdd/storage/result-limit.js";
import { compileFunction } from "node:vm";
import type { TaskRef } from "../../core-rdd/engine.js";
import { readerOf } from "../../io/columns/reader.js";
import { sliceRows } from "../../io/columns/slice.js";
import type { Batch, Vector } from "../../io/columns/vector.js";
import type { DataType, StructType } from "../../sql/types/data-type.js";
import { toUser, type UserValueOptions, uniqueNames } from "../../sql/types/user-value.js";

type CellReader = (row: number) => unknown;
type AppendRows = (readers: readonly CellReader[], length: number, rows: unknown[]) => void;

/** The types whose values users get just as the engine holds them. */
const UNCONVERTED = new Set<DataType["kind"]>(["boolean", "tinyint", "smallint", "int", "double", "string"]);
const KEPT_LOOPS = 200;

const loops = new Map<string, AppendRows>();
let loopsMade = 0;

/** A loop of its own for each list of names, so that all its rows have one hidden class. The names enter as data. */
function loopFor(names: readonly string[]): AppendRows {
  const key = JSON.stringify(names);
  let loop = loops.get(key);
  if (loop === undefined) {
    const properties = names.map((_, i) => `[names[${i}]]: readers[${i}](row)`).join(", ");
    // V8 shares type feedback between functions of equal source, so each gets a number.
    const source = `return function appendRows${++loopsMade}(readers, length, rows) {
      for (let row = 0; row < length; row++) rows.push({ ${properties} });
    }`;
    loop = (compileFunction(source, ["names"]) as (names: readonly string[]) => AppendRows)(names);
    if (loops.size === KEPT_LOOPS) loops.clear();
    loops.set(key, loop);
  }
  return loop;
}

/** Turns batches into the plain objects that users get, and appends them to `rows`. */
export function rowMaker(schema: StructType, options: UserValueOptions): (batch: Batch, rows?: unknown[]) => unknown[] {
  const append = loopFor(uniqueNames(schema.fields.map(({ name }) => name)));
  const converters = schema.fields.map(({ type }) => (UNCONVERTED.has(type.kind) ? undefined : toUser(type, options)));
  const cellReader = (vector: Vector, position: number): CellReader => {
    const [read, convert] = [readerOf(vector), converters[position]];
    return convert === undefined ? read : (row) => convert(read(row));
  };
  return (batch, rows = []) => {
    append(batch.columns.map(cellReader), batch.length, rows);
    return rows;
  };
}

export function rowsOf(schema: StructType, batches: readonly Batch[], options: UserValueOptions): unknown[] {
  const rowsIn = rowMaker(schema, options);
  const result = new CollectedArray();
  for (const batch of batches) result.append(rowsIn(batch));
  return result.elements;
}

interface ToRowsArgs {
  readonly schema: StructType;
  readonly options: UserValueOptions;
}

export function toRowsTask(schema: StructType, options: UserValueOptions): TaskRef {
  return { module: import.meta.url, name: "toRows", args: { schema, options } satisfies ToRowsArgs };
}

export async function* toRows(
  { schema, options }: ToRowsArgs,
  [batches]: AsyncIterable<Batch>[],
): AsyncIterable<unknown[]> {
  const rowsIn = rowMaker(schema, options);
  for await (const batch of batches) yield rowsIn(batch);
}

export const ONLY_VALUES_TASK: TaskRef = { module: import.meta.url, name: "onlyValues", args: null };

/** The values of rows that have one column. */
export async function* onlyValues(_args: null, [chunks]: AsyncIterable<object[]>[]): AsyncIterable<unknown[]> {
  for await (const rows of chunks) yield rows.map((row): unknown => Object.values(row)[0]);
}

export async function lastRows(batches: AsyncIterable<Batch>, count: number): Promise<Batch[]> {
  const kept: Batch[] = [];
  let rows = 0;
  for await (const batch of batches) {
    kept.push(batch);
    rows += batch.length;
    while (kept.length > 0 && rows - kept[0].length >= count) {
      rows -= kept[0].length;
      kept.shift();
    }
  }
  if (rows > count) kept[0] = sliceRows(kept[0], rows - count, kept[0].length);
  return kept;
}
