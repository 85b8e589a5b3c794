import type { RangeValues } from "./stored.js";

/** The least and the greatest value. `signBit` is flipped in the first byte of each. */
export function extremeRanges({ length, bytes, starts, ends }: RangeValues, signBit: number): Uint8Array[] {
  let min = 0;
  let max = 0;
  for (let i = 1; i < length; i++) {
    const start = starts[i];
    if (start === starts[min] && ends[i] === ends[min]) continue;
    if (start === starts[max] && ends[i] === ends[max]) continue;
    if (compareBytes(bytes, start, ends[i], bytes, starts[min], ends[min], signBit) < 0) min = i;
    else if (compareBytes(bytes, start, ends[i], bytes, starts[max], ends[max], signBit) > 0) max = i;
  }
  return [bytes.subarray(starts[min], ends[min]), bytes.subarray(starts[max], ends[max])];
}

export function compareBytes(
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
  signBit: number,
): number {
  for (let i = aStart, j = bStart, flip = signBit; i < aEnd && j < bEnd; i++, j++, flip = 0) {
    if (a[i] !== b[j]) return (a[i] ^ flip) - (b[j] ^ flip);
  }
  return aEnd - aStart - (bEnd - bStart);
}
