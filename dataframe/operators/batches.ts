import { concatBatches } from "../../io/columns/concat.js";
import { BATCH_ROWS, type Batch } from "../../io/columns/vector.js";
import type { DataType } from "../../sql/types/data-type.js";

/** Each small batch can pin a whole page of its source, so only so many may wait. */
const MOST_WAITING = 256;

export function typesOf(batch: Batch): DataType[] {
  return batch.columns.map((vector) => vector.type);
}

/** The same rows in batches that own their buffers, with at least `rows` each where there are that many. */
export async function* regrouped(batches: AsyncIterable<Batch>, rows = BATCH_ROWS): AsyncGenerator<Batch> {
  const waiting: Batch[] = [];
  let length = 0;
  for await (const batch of batches) {
    if (batch.length === 0) continue;
    waiting.push(batch);
    length += batch.length;
    if (length < rows && waiting.length < MOST_WAITING) continue;
    length = 0;
    yield concatBatches(typesOf(batch), waiting.splice(0));
  }
  if (length > 0) yield concatBatches(typesOf(waiting[0]), waiting);
}

/** A whole partition as one batch. Every operator that must hold its input takes it from here. */
export async function wholePartition(batches: AsyncIterable<Batch>, types: readonly DataType[]): Promise<Batch> {
  const all: Batch[] = [];
  for await (const batch of batches) all.push(batch);
  return concatBatches(types, all);
}

export function pickColumns(batch: Batch, positions: readonly number[]): Batch {
  return { length: batch.length, columns: positions.map((position) => batch.columns[position]) };
}
