import type { ValueReader } from "../../../io/columns/reader.js";
import type { WindowRows } from "../../../sql/functions/definition.js";
import type { SortKey } from "../../../sql/plan/expr.js";
import { comparatorOf } from "../../../sql/types/compare.js";
import type { Value } from "../../../sql/types/value.js";
import type { SortedRows } from "./sorted-rows.js";
import type { BoundWindowCall, FrameBound, WindowSpec } from "./spec.js";

/** An edge of the frame of a row. Both count from the partition's start. */
type Edge = (row: number) => number;

/**
 * One call's view of the partition at hand. Peers and frames are found by pointers that only move forward, so nothing
 * is stored for each row, and rows must be asked for in order.
 */
export class PartitionCursor implements WindowRows {
  /** Where the partition starts among the sorted rows. */
  first = 0;
  size = 0;
  readonly readers: readonly ValueReader[];
  readonly frameStart: Edge;
  private readonly farEdge: Edge;
  private peersFrom = 0;
  private peersTo = 0;

  constructor(
    private readonly rows: SortedRows,
    private readonly spec: WindowSpec,
    private readonly bound: BoundWindowCall,
  ) {
    this.readers = bound.args.map((position) => rows.reader(position));
    this.frameStart = this.edge(bound.from, false);
    this.farEdge = this.edge(bound.to, true);
  }

  enter(first: number): void {
    this.first = this.peersFrom = this.peersTo = first;
    this.size = this.rows.partitionEnd(first) - first;
  }

  argument(position: number, row: number): Value {
    return this.readers[position](this.first + row);
  }

  peersStart(row: number): number {
    this.findPeers(this.first + row);
    return this.peersFrom - this.first;
  }

  peersEnd(row: number): number {
    this.findPeers(this.first + row);
    return this.peersTo - this.first;
  }

  frameEnd(row: number): number {
    return Math.max(this.farEdge(row), this.frameStart(row));
  }

  private findPeers(row: number): void {
    while (this.peersTo <= row) {
      this.peersFrom = this.peersTo;
      this.peersTo = this.rows.peersEnd(this.peersFrom);
    }
  }

  private edge(bound: FrameBound, isEnd: boolean): Edge {
    switch (bound.kind) {
      case "unbounded":
        return isEnd ? () => this.size : () => 0;
      case "peers":
        return isEnd ? (row) => this.peersEnd(row) : (row) => this.peersStart(row);
      case "rows": {
        const shift = bound.offset + (isEnd ? 1 : 0);
        return (row) => Math.min(Math.max(row + shift, 0), this.size);
      }
      case "value":
        return this.valueEdge(this.rows.reader(bound.position), isEnd);
    }
  }

  /** Boundaries are sorted as their rows are, so the edge never moves back. */
  private valueEdge(boundaryAt: ValueReader, isEnd: boolean): Edge {
    const keyAt = this.rows.reader(this.spec.orderBy[0].position);
    const compare = comparisonOf(this.bound.call.orderBy[0]);
    let edge = 0;
    return (row) => {
      const { first, size } = this;
      const boundary = boundaryAt(first + row);
      for (edge = Math.max(edge, first); edge < first + size; edge++) {
        const order = compare(keyAt(edge), boundary);
        if (isEnd ? order > 0 : order >= 0) break;
      }
      return edge - first;
    };
  }
}

function comparisonOf({ value, descending, nullsFirst }: SortKey): (a: Value, b: Value) => number {
  const compare = comparatorOf(value.type);
  return (a, b) => {
    if (a === null || b === null) return ((a === null ? 0 : 1) - (b === null ? 0 : 1)) * (nullsFirst ? 1 : -1);
    return descending ? compare(b, a) : compare(a, b);
  };
}
