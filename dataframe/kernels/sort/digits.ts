import { getBit } from "../../../io/columns/bitmap.js";
import { asRanges } from "../../../io/columns/concat.js";
import { valuesOf } from "../../../io/columns/reader.js";
import type { BytesVector, Vector } from "../../../io/columns/vector.js";
import { comparatorOf } from "../../../sql/types/compare.js";
import { isFloating } from "../../../sql/types/data-type.js";

/** A column's values as sequences of unsigned 32-bit digits, which sort as the values do. */
export interface Digits {
  /** Writes the digit at `depth` of each of `rows[from..to)` to the same places of `target`. */
  load(rows: Int32Array, from: number, to: number, depth: number, target: Int32Array): void;
  /** Whether values that share this digit at this depth are equal. */
  isLast(digit: number, depth: number): boolean;
}

const SIGN = 1 << 31;

export function digitsOf(vector: Vector): Digits {
  switch (vector.layout) {
    case "number":
      if (isFloating(vector.type)) return wordDigits(orderedDoubles(vector.values.subarray(0, vector.length)), 2);
      return wordDigits(vector.values instanceof Int32Array ? vector.values : new Int32Array(vector.values), 1);
    case "words":
      return vector.type.kind === "interval" ? wordDigits(ranks(vector), 1) : wordDigits(vector.words, vector.width);
    case "bits":
      return wordDigits(unpacked(vector.bits, vector.length), 1);
    case "bytes":
    case "dictionary":
      return byteDigits(asRanges(vector));
    case "list":
    case "struct":
      return wordDigits(ranks(vector), 1);
  }
}

/** One digit, which puts null before any value. */
export function presenceDigits(validity: Uint8Array, length: number): Digits {
  return wordDigits(unpacked(validity, length), 1);
}

/** Signed little-endian integers of `width` words. */
function wordDigits(words: Int32Array, width: number): Digits {
  return {
    load(rows, from, to, depth, target) {
      const word = width - 1 - depth;
      const flip = depth === 0 ? SIGN : 0;
      for (let i = from; i < to; i++) target[i] = words[rows[i] * width + word] ^ flip;
    },
    isLast: (_digit, depth) => depth === width - 1,
  };
}

const BYTES_PER_DIGIT = 3;

/** Three bytes, and then how many were left, up to four: a prefix sorts first, and four means that more follow. */
function byteDigits({ bytes, starts, ends }: BytesVector): Digits {
  return {
    load(rows, from, to, depth, target) {
      for (let i = from; i < to; i++) {
        const at = starts[rows[i]] + depth * BYTES_PER_DIGIT;
        const left = Math.min(ends[rows[i]] - at, BYTES_PER_DIGIT + 1);
        const first = left > 0 ? bytes[at] << 24 : 0;
        target[i] = first | (left > 1 ? bytes[at + 1] << 16 : 0) | (left > 2 ? bytes[at + 2] << 8 : 0) | left;
      }
    },
    isLast: (digit) => (digit & 0xff) <= BYTES_PER_DIGIT,
  };
}

/** Doubles as signed 64-bit integers in the same order, with 0 for -0 and NaN last. */
function orderedDoubles(values: ArrayLike<number>): Int32Array {
  const doubles = new Float64Array(values.length);
  const words = new Int32Array(doubles.buffer);
  for (let i = 0; i < doubles.length; i++) {
    const value = values[i];
    doubles[i] = value + 0;
    if (Number.isNaN(value)) {
      words[i * 2] = 0;
      words[i * 2 + 1] = ~SIGN;
    } else if (value < 0) {
      words[i * 2] = ~words[i * 2];
      words[i * 2 + 1] ^= ~SIGN;
    }
  }
  return words;
}

function unpacked(bits: Uint8Array, length: number): Int32Array {
  const flags = new Int32Array(length);
  for (let i = 0; i < length; i++) flags[i] = getBit(bits, i) ? 1 : 0;
  return flags;
}

/** Values with no digits of their own are ranked by comparison. */
function ranks(vector: Vector): Int32Array {
  const values = valuesOf(vector);
  const compare = comparatorOf(vector.type);
  const order = [...values.keys()].filter((row) => values[row] !== null).sort((a, b) => compare(values[a], values[b]));
  const result = new Int32Array(values.length);
  for (let i = 1; i < order.length; i++) {
    result[order[i]] = result[order[i - 1]] + (compare(values[order[i - 1]], values[order[i]]) === 0 ? 0 : 1);
  }
  return result;
}
