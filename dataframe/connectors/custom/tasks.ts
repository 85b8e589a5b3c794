import type { TaskContext } from "../../../core-rdd/engine.js";
import { SparkError } from "../../../errors.js";
import { isArrowTable } from "../../../io/columns/arrow/from-arrow.js";
import { batchOf } from "../../../io/columns/builder.js";
import { BATCH_ROWS, type Batch } from "../../../io/columns/vector.js";
import { type StructType, structType } from "../../../sql/types/data-type.js";
import { fromUser, type UserValueOptions } from "../../../sql/types/user-value.js";
import type { Value, ValueSettings } from "../../../sql/types/value.js";
import { batchesOfArrow } from "../../sources/arrow-source.js";
import { rowMaker } from "../../sources/rows.js";

export const CUSTOM_TASKS = import.meta.url;

export interface Method {
  readonly owner: object;
  readonly name: string;
}

export interface ReadArgs {
  readonly name: string;
  readonly read: Method;
  readonly schema: StructType;
  readonly fields: readonly number[];
  readonly settings: ValueSettings;
}

export interface WriteArgs {
  readonly write: Method;
  readonly schema: StructType;
  readonly userValues: UserValueOptions;
}

/** The first batch is small, so that `show()` need not wait for a slow source to fill a whole one. */
const FIRST_BATCH_ROWS = 32;

function call({ owner, name }: Method, ...args: unknown[]): unknown {
  return (owner as Record<string, (...args: unknown[]) => unknown>)[name](...args);
}

function isArrow(item: unknown): boolean {
  return isArrowTable(item) || typeof (item as { getChildAt?: unknown } | null)?.getChildAt === "function";
}

/** Gathers rows into batches. Each is converted at once, since a reader may fill the same object again. */
class RowGatherer {
  #rows: Value[][] = [];
  #room = FIRST_BATCH_ROWS;
  readonly #convert: (row: unknown) => Value;

  constructor(private readonly args: ReadArgs) {
    const wanted = new Set(args.fields);
    const fields = args.schema.fields.map((one, i) => (wanted.has(i) ? one : { ...one, nullable: true }));
    this.#convert = fromUser(structType(fields), args.settings);
  }

  /** Gives whether the batch is full. */
  add(row: unknown): boolean {
    const values = this.#convert(row) as Value[] | null;
    if (values === null) throw badResult(this.args, "gave a null in the place of a row");
    return this.#rows.push(this.args.fields.map((position) => values[position])) === this.#room;
  }

  *take(): Iterable<Batch> {
    const { schema, fields } = this.args;
    const [types, rows] = [fields.map((position) => schema.fields[position].type), this.#rows];
    this.#rows = [];
    this.#room = Math.min(this.#room * 8, BATCH_ROWS);
    if (rows.length > 0) yield batchOf(types, rows);
  }
}

function badResult({ name }: ReadArgs, what: string): SparkError {
  return new SparkError("DATA_SOURCE_INVALID_RETURN_TYPE", `read() of the data source \`${name}\` ${what}.`);
}

export async function* readPartitions(
  args: ReadArgs,
  [parts]: AsyncIterable<unknown[]>[],
  context: TaskContext,
): AsyncIterable<Batch> {
  const rows = new RowGatherer(args);
  async function* flush(item: unknown): AsyncIterable<Batch> {
    context.checkCancelled();
    yield* rows.take();
    if (isArrow(item)) yield* await batchesOfArrow(item, args, "wanted");
  }
  for await (const partitions of parts) {
    for (const partition of partitions) {
      const result = await call(args.read, partition);
      const items = Object(isArrow(result) ? [result] : result) as Iterable<unknown> | AsyncIterable<unknown>;
      if (Symbol.asyncIterator in items) {
        for await (const item of items) if (isArrow(item) || rows.add(item)) yield* flush(item);
      } else if (Symbol.iterator in items) {
        // An await for each row would cost more than converting it.
        for (const item of items) if (isArrow(item) || rows.add(item)) yield* flush(item);
      } else {
        throw badResult(args, "must give rows or Arrow batches. Return an array, or write it as a generator");
      }
    }
  }
  yield* rows.take();
}

export async function* writePartition(
  { write, schema, userValues }: WriteArgs,
  [batches]: AsyncIterable<Batch>[],
  context: TaskContext,
): AsyncIterable<{ message: unknown }> {
  const rowsIn = rowMaker(schema, userValues);
  let failure: { error: unknown } | undefined;
  async function* rows(): AsyncGenerator<unknown> {
    try {
      for await (const batch of batches) {
        context.checkCancelled();
        for (const row of rowsIn(batch)) yield row;
      }
    } catch (error) {
      failure = { error };
      throw error;
    }
  }
  const given = rows();
  try {
    const message = await call(write, given, { partition: context.partition, attempt: context.attempt });
    // A writer that catches the query's error has seen only some of the rows.
    if (failure) throw failure.error;
    yield { message };
  } finally {
    await given.return(undefined);
  }
}
