import { getBit } from "../../../io/columns/bitmap.js";
import type { Vector } from "../../../io/columns/vector.js";
import { isIntegral } from "../../../sql/types/data-type.js";

/** A key column whose values all fit in 32 bits. `size` is the length of the range from `min` to the greatest. */
export interface SmallIntegers {
  /** Meaningless for a null row. */
  readonly values: Int32Array;
  readonly validity: Uint8Array | null;
  readonly min: number;
  readonly size: number;
}

export function smallIntegers(vector: Vector): SmallIntegers | undefined {
  const values = isIntegral(vector.type) || vector.type.kind === "date" ? narrowed(vector) : undefined;
  if (values === undefined) return undefined;
  const { validity } = vector;
  let min = 2 ** 31 - 1;
  let max = -(2 ** 31);
  for (let row = 0; row < values.length; row++) {
    if (validity !== null && !getBit(validity, row)) continue;
    if (values[row] < min) min = values[row];
    if (values[row] > max) max = values[row];
  }
  return min > max ? { values, validity, min: 0, size: 0 } : { values, validity, min, size: max - min + 1 };
}

function narrowed(vector: Vector): Int32Array | undefined {
  const { length, validity } = vector;
  if (vector.layout === "number") {
    const values = vector.values.subarray(0, length);
    return values instanceof Int32Array ? values : new Int32Array(values);
  }
  if (vector.layout !== "words") return undefined;
  const { words } = vector;
  const values = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    const low = words[row * 2];
    if (words[row * 2 + 1] !== low >> 31 && (validity === null || getBit(validity, row))) return undefined;
    values[row] = low;
  }
  return values;
}
