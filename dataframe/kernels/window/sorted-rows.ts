import { readerOf, type ValueReader } from "../../../io/columns/reader.js";
import { inBatches } from "../../../io/columns/slice.js";
import { takeRows } from "../../../io/columns/take.js";
import type { Batch } from "../../../io/columns/vector.js";
import { type OrderKey, orderOf } from "../sort/order.js";
import type { WindowSpec } from "./spec.js";

/** Whole window partitions, sorted by their keys and then in the window's order. */
export interface SortedRows {
  batches(): Iterable<Batch>;
  reader(position: number): ValueReader;
  /** The end of the partition that starts at this row. */
  partitionEnd(start: number): number;
  /** The end of the peers that start at this row. */
  peersEnd(start: number): number;
}

export function partitionKeys({ partitionBy }: Pick<WindowSpec, "partitionBy">): OrderKey[] {
  return partitionBy.map((position) => ({ position, descending: false, nullsFirst: true }));
}

export function sortedInMemory(unsorted: Batch, spec: WindowSpec): SortedRows {
  const keys = [...partitionKeys(spec), ...spec.orderBy];
  const { rows, breaks } = orderOf(unsorted, keys);
  const batch = takeRows(unsorted, rows);
  return {
    batches: () => inBatches(batch),
    reader: (position) => readerOf(batch.columns[position]),
    partitionEnd: (start) => endOfRun(breaks, start, spec.partitionBy.length),
    peersEnd: (start) => endOfRun(breaks, start, keys.length),
  };
}

/** The first row after `start` that differs from it in one of the first `keys` sort keys. */
function endOfRun(breaks: Int32Array, start: number, keys: number): number {
  let end = start + 1;
  while (end < breaks.length && breaks[end] >= keys) end++;
  return end;
}
