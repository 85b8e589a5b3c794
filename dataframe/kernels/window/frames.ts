import { readerOf } from "../../../io/columns/reader.js";
import type { Batch } from "../../../io/columns/vector.js";
import { comparatorOf } from "../../../sql/types/compare.js";
import type { Value } from "../../../sql/types/value.js";
import type { OrderKey } from "../sort/order.js";
import type { FrameBound } from "./spec.js";

/** For each row, the start and the exclusive end of a stretch of rows. Neither ever decreases. */
export interface Stretches {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** Sorted rows, with the window partition and the peers of each. */
export interface SortedRows {
  readonly batch: Batch;
  readonly orderBy: readonly OrderKey[];
  readonly partitions: Stretches;
  readonly peers: Stretches;
}

/** The runs of rows that agree in their first `keys` sort keys. */
export function runsOf(breaks: Int32Array, keys: number): Stretches {
  const starts = new Int32Array(breaks.length);
  const ends = new Int32Array(breaks.length);
  for (let row = 1; row < breaks.length; row++) starts[row] = breaks[row] < keys ? row : starts[row - 1];
  for (let row = breaks.length - 1, end = breaks.length; row >= 0; row--) {
    ends[row] = end;
    if (breaks[row] < keys) end = row;
  }
  return { starts, ends };
}

export function framesOf(rows: SortedRows, from: FrameBound, to: FrameBound): Stretches {
  return { starts: edgesOf(rows, from, "starts"), ends: edgesOf(rows, to, "ends") };
}

function edgesOf(rows: SortedRows, bound: FrameBound, side: keyof Stretches): Int32Array {
  const { starts, ends } = rows.partitions;
  switch (bound.kind) {
    case "unbounded":
      return rows.partitions[side];
    case "peers":
      return rows.peers[side];
    case "rows": {
      const shift = bound.offset + (side === "ends" ? 1 : 0);
      const edges = new Int32Array(starts.length);
      for (let row = 0; row < edges.length; row++) edges[row] = Math.min(Math.max(row + shift, starts[row]), ends[row]);
      return edges;
    }
    case "value":
      return valueEdges(rows, bound.position, side);
  }
}

/** Boundaries are sorted as their rows are, so one pointer that only moves forward finds every edge. */
function valueEdges({ batch, orderBy, partitions }: SortedRows, position: number, side: keyof Stretches): Int32Array {
  const [{ position: keyPosition, descending, nullsFirst }] = orderBy;
  const keyAt = readerOf(batch.columns[keyPosition]);
  const boundaryAt = readerOf(batch.columns[position]);
  const compareValues = comparatorOf(batch.columns[keyPosition].type);
  const compare = (a: Value, b: Value): number => {
    if (a === null || b === null) return ((a === null ? 0 : 1) - (b === null ? 0 : 1)) * (nullsFirst ? 1 : -1);
    return descending ? compareValues(b, a) : compareValues(a, b);
  };
  const isBeforeEdge = (order: number): boolean => (side === "starts" ? order < 0 : order <= 0);
  const edges = new Int32Array(batch.length);
  for (let row = 0, edge = 0; row < batch.length; row++) {
    const boundary = boundaryAt(row);
    edge = Math.max(edge, partitions.starts[row]);
    while (edge < partitions.ends[row] && isBeforeEdge(compare(keyAt(edge), boundary))) edge++;
    edges[row] = edge;
  }
  return edges;
}
