import { getBit, newBitmap, setBit } from "../../../io/columns/bitmap.js";
import type { Vector } from "../../../io/columns/vector.js";
import type { KeySet } from "../../../io/formats/format.js";
import { smallIntegers } from "./small-integers.js";

/** 16 MB of bits. */
const WIDEST_RANGE = 2 ** 27;

/** The keys of one side of a join, where they are integers from a range that is not too wide. */
export function keySetOf(vector: Vector): KeySet | undefined {
  const keys = smallIntegers(vector);
  // A few keys far apart are not worth the memory.
  if (keys === undefined || keys.size > Math.min(WIDEST_RANGE, 2 ** 23 + vector.length * 256)) return undefined;
  const { values, validity, min, size } = keys;
  const bits = newBitmap(size);
  for (let row = 0; row < values.length; row++) {
    if (validity === null || getBit(validity, row)) setBit(bits, values[row] - min);
  }
  return { min, size, bits };
}
