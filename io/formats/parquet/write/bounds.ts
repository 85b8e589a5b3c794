import { viewOf } from "../../../columns/bytes.js";
import { getBit } from "../../../columns/bitmap.js";
import { compareBytes, extremeRanges } from "../../typed/byte-order.js";
import type { Stored } from "../../typed/stored.js";
import { bytesOf, copyOf } from "../../../binary/memory.js";
import { type Bounds, Physical } from "../metadata/model.js";
import type { Leaf } from "../schema/leaf.js";

/** Longer bounds would swell the footer, and are left out. */
const MAX_BOUND_BYTES = 1024;

/** Tracks the least and the greatest value of a chunk, in the order that the format gives its type. */
export class BoundsTracker {
  private min: Uint8Array | undefined;
  private max: Uint8Array | undefined;
  private isOrdered: boolean;
  /** Flipping the sign bit makes big-endian decimals sort as unsigned bytes. */
  private readonly signBit: number;

  constructor(private readonly leaf: Leaf) {
    const isDecimal = leaf.annotation.kind === "decimal";
    this.isOrdered = leaf.physical !== Physical.fixedBytes || isDecimal;
    this.signBit = isDecimal ? 0x80 : 0;
  }

  add(values: Stored): void {
    if (!this.isOrdered || values.length === 0) return;
    const found = values.form === "ranges" ? extremeRanges(values, this.signBit) : this.extremeNumbers(values);
    // Readers disagree on where NaN sorts, and some would skip its rows, so a chunk with one has no bounds.
    if (found === undefined) this.isOrdered = false;
    else {
      if (this.min === undefined || this.compare(found[0], this.min) < 0) this.min = copyOf(found[0]);
      if (this.max === undefined || this.compare(found[1], this.max) > 0) this.max = copyOf(found[1]);
    }
  }

  finish(): Bounds | undefined {
    const { min, max } = this;
    if (!this.isOrdered || !min || !max || Math.max(min.length, max.length) > MAX_BOUND_BYTES) return undefined;
    return { min, max, typeOrdered: true };
  }

  private extremeNumbers({ bytes, length }: Stored): Uint8Array[] | undefined {
    const { buffer, byteOffset } = bytes;
    switch (this.leaf.physical) {
      case Physical.boolean:
        return extremeBits(bytes, length);
      case Physical.int32:
        return extremeInts(new Int32Array(buffer, byteOffset, length));
      case Physical.int64:
        return extremeLongs(new Int32Array(buffer, byteOffset, length * 2));
      case Physical.float:
        return extremeFloats(new Float32Array(buffer, byteOffset, length))?.map((x) => bytesOf(Float32Array.of(x)));
      default:
        return extremeFloats(new Float64Array(buffer, byteOffset, length))?.map((x) => bytesOf(Float64Array.of(x)));
    }
  }

  private compare(a: Uint8Array, b: Uint8Array): number {
    const [x, y] = [viewOf(a), viewOf(b)];
    switch (this.leaf.physical) {
      case Physical.int32:
        return x.getInt32(0, true) - y.getInt32(0, true);
      case Physical.int64:
        return Number(x.getBigInt64(0, true) - y.getBigInt64(0, true));
      case Physical.float:
        return x.getFloat32(0, true) - y.getFloat32(0, true);
      case Physical.double:
        return x.getFloat64(0, true) - y.getFloat64(0, true);
      default:
        return compareBytes(a, 0, a.length, b, 0, b.length, this.signBit);
    }
  }
}

function extremeBits(bits: Uint8Array, length: number): Uint8Array[] {
  const first = getBit(bits, 0);
  for (let i = 1; i < length; i++) if (getBit(bits, i) !== first) return [Uint8Array.of(0), Uint8Array.of(1)];
  return [Uint8Array.of(Number(first)), Uint8Array.of(Number(first))];
}

function extremeInts(values: Int32Array): Uint8Array[] {
  let min = values[0];
  let max = min;
  for (let i = 1; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return [bytesOf(Int32Array.of(min)), bytesOf(Int32Array.of(max))];
}

function extremeLongs(words: Int32Array): Uint8Array[] {
  let min = 0;
  let max = 0;
  for (let at = 2; at < words.length; at += 2) {
    const low = words[at] >>> 0;
    const high = words[at + 1];
    if (high === words[min + 1] ? low < words[min] >>> 0 : high < words[min + 1]) min = at;
    if (high === words[max + 1] ? low > words[max] >>> 0 : high > words[max + 1]) max = at;
  }
  return [bytesOf(words.subarray(min, min + 2)), bytesOf(words.subarray(max, max + 2))];
}

/** A zero bound covers both zeros, as the format asks. */
function extremeFloats(values: Float32Array | Float64Array): number[] | undefined {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) return undefined;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return [min === 0 ? -0 : min, max === 0 ? 0 : max];
}
