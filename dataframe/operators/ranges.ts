import { internalError } from "../../errors.js";
import { concatBatches } from "../../io/columns/concat.js";
import { takeRows } from "../../io/columns/take.js";
import type { Batch } from "../../io/columns/vector.js";
import { type OrderKey, orderOf } from "../kernels/sort/order.js";
import { pickColumns, typesOf } from "./batches.js";
import type { Operator } from "./operator.js";

export function keyColumns(batch: Batch, keys: readonly OrderKey[]): Batch {
  return pickColumns(
    batch,
    keys.map((key) => key.position),
  );
}

/** The same keys, for a batch that has their columns only. */
export function inOwnBatch(keys: readonly OrderKey[]): OrderKey[] {
  return keys.map((key, position) => ({ ...key, position }));
}

/**
 * For each row, how many of `bounds` are less than it, and how many of `inclusiveBounds` are less or equal, added up.
 * The rows are sorted together with the bounds, which have the keys' columns only.
 */
export function placesAmong(
  batch: Batch,
  keys: readonly OrderKey[],
  bounds: Batch,
  inclusiveBounds?: Batch,
): Int32Array {
  const own = keyColumns(batch, keys);
  const parts = inclusiveBounds ? [inclusiveBounds, own, bounds] : [own, bounds];
  const { rows } = orderOf(concatBatches(typesOf(own), parts), inOwnBatch(keys));
  const first = inclusiveBounds?.length ?? 0;
  const places = new Int32Array(batch.length);
  for (let i = 0, passed = 0; i < rows.length; i++) {
    const row = rows[i] - first;
    if (row >= 0 && row < places.length) places[row] = passed;
    else passed++;
  }
  return places;
}

const MOST_SAMPLED_ROWS = 2048;

/** Rows at even steps through a stream of unknown length. */
export class RowSample {
  /** The number of rows that each stands for. */
  weight = 1;
  private kept: Batch | undefined;
  private skip = 0;

  get isEmpty(): boolean {
    return this.kept === undefined;
  }

  add(batch: Batch): void {
    const rows: number[] = [];
    for (; this.skip < batch.length; this.skip += this.weight) rows.push(this.skip);
    this.skip -= batch.length;
    if (rows.length === 0) return;
    const fresh = takeRows(batch, Int32Array.from(rows));
    this.kept = concatBatches(typesOf(batch), this.kept ? [this.kept, fresh] : [fresh]);
    for (; this.kept.length > MOST_SAMPLED_ROWS; this.weight *= 2) {
      const everyOther = Int32Array.from({ length: this.kept.length >> 1 }, (_, i) => i * 2);
      this.kept = concatBatches(typesOf(batch), [takeRows(this.kept, everyOther)]);
    }
  }

  rows(): Batch {
    if (this.kept === undefined) throw internalError("A sample of no rows was asked for");
    return this.kept;
  }
}

export const sampleRows: Operator<undefined, { rows: Batch; weight: number }> = async function* (_args, [input]) {
  const sample = new RowSample();
  for await (const batch of input) sample.add(batch);
  if (!sample.isEmpty) yield { rows: sample.rows(), weight: sample.weight };
};
