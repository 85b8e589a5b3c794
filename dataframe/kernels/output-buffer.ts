import { newBitmap } from "../../io/columns/bitmap.js";
import { builderOf, type VectorBuilder } from "../../io/columns/builder.js";
import { takeCopy } from "../../io/columns/concat.js";
import { layoutOf, newNumbers, wordsPerValue } from "../../io/columns/layout.js";
import { slice } from "../../io/columns/slice.js";
import { take } from "../../io/columns/take.js";
import { BATCH_ROWS, type Batch, type NumberArray, type Vector } from "../../io/columns/vector.js";
import type { DataType } from "../../sql/types/data-type.js";

/** Rows of a vector that the kernel reads. */
interface GatheredColumn {
  readonly kind: "gathered";
  readonly source: number;
  readonly rows: Int32Array;
  readonly padded: boolean;
  /** The output must not point into the vector. */
  readonly isLent: boolean;
}

/** Numbers, words or a byte for each boolean, which the kernel writes itself. */
export interface FixedColumn {
  readonly kind: "fixed";
  readonly type: DataType;
  readonly values: NumberArray;
  /** A byte for each row, where the column can be null. */
  readonly present: Int8Array | undefined;
}

export interface BuiltColumn {
  readonly kind: "built";
  builder: VectorBuilder;
}

/** The most values that a buffer holds over all its computed columns, which bounds the memory of a wide table. */
const MOST_VALUES = 2 ** 20;

/** The scratch space that a kernel fills with output rows, and its conversion to batches. */
export class OutputBuffer {
  readonly capacity: number;
  /** How many rows the kernel has written. */
  length = 0;
  private readonly columns: (GatheredColumn | FixedColumn | BuiltColumn)[] = [];
  private sources = 0;

  constructor(
    private readonly ready: Batch[],
    computedColumns: number,
  ) {
    this.capacity = Math.min(BATCH_ROWS, Math.ceil(MOST_VALUES / Math.max(computedColumns, 1)));
  }

  addGathered(rows: Int32Array, padded: boolean, isLent: boolean): void {
    this.columns.push({ kind: "gathered", source: this.sources++, rows, padded, isLent });
  }

  addFixed(type: DataType, nullable: boolean): FixedColumn {
    const present = nullable ? new Int8Array(this.capacity) : undefined;
    const column: FixedColumn = { kind: "fixed", type, values: scratchFor(type, this.capacity), present };
    this.columns.push(column);
    return column;
  }

  addBuilt(type: DataType): BuiltColumn {
    const column: BuiltColumn = { kind: "built", builder: builderOf(type) };
    this.columns.push(column);
    return column;
  }

  /** Makes a batch of the rows. `sources` has the vector of each gathered column. */
  flush(sources: readonly Vector[]): void {
    const { length } = this;
    if (length === 0) return;
    const runs = new Map<Int32Array, boolean>();
    const columns = this.columns.map((column) => {
      if (column.kind === "fixed") return fixedVector(column, length);
      if (column.kind === "built") {
        const vector = column.builder.finish();
        column.builder = builderOf(vector.type, length);
        return vector;
      }
      const { rows, source, padded, isLent } = column;
      if (isLent) return takeCopy(sources[source], rows.subarray(0, length), padded);
      if (!runs.has(rows)) runs.set(rows, isRun(rows, length));
      if (runs.get(rows)) return slice(sources[source], rows[0], rows[0] + length);
      return take(sources[source], rows.subarray(0, length), padded);
    });
    this.ready.push({ length, columns });
  }
}

function scratchFor(type: DataType, capacity: number): NumberArray {
  if (type.kind === "boolean") return new Int8Array(capacity);
  return layoutOf(type) === "words" ? new Int32Array(capacity * wordsPerValue(type)) : newNumbers(type, capacity);
}

/** Whether the rows follow each other, so that they need no copy. */
function isRun(rows: Int32Array, length: number): boolean {
  const first = rows[0];
  if (first < 0 || rows[length - 1] !== first + length - 1) return false;
  for (let i = 1; i < length; i++) {
    if (rows[i] !== first + i) return false;
  }
  return true;
}

function fixedVector({ type, values, present }: FixedColumn, length: number): Vector {
  const validity = present?.subarray(0, length).includes(0) ? packBits(present, length) : null;
  if (type.kind === "boolean") return { layout: "bits", type, length, validity, bits: packBits(values, length) };
  if (layoutOf(type) === "number") return { layout: "number", type, length, validity, values: values.slice(0, length) };
  const width = wordsPerValue(type);
  return { layout: "words", type, length, validity, width, words: (values as Int32Array).slice(0, length * width) };
}

function packBits(flags: NumberArray, length: number): Uint8Array {
  const bits = newBitmap(length);
  for (let i = 0; i < length; i++) bits[i >> 3] |= flags[i] << (i & 7);
  return bits;
}
