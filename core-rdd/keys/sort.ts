import { compareKeys, ordersByUnit } from "./order.js";

/** Below this, clearing a radix sort's counts takes longer than comparing. */
const MIN_RADIX_LENGTH = 2048;
const DIGIT_VALUES = 65_536;

/** The positions of the keys in natural order, or in its reverse. Equal keys stay in their order. */
export function sortedPositions(keys: readonly unknown[], ascending: boolean): ArrayLike<number> {
  if (keys.length >= MIN_RADIX_LENGTH && keys.every((key) => typeof key === "number"))
    return radixSort(keys, ascending);
  const positions = keys.map((_, position) => position);
  const sign = ascending ? 1 : -1;
  if (keys.every((key): key is string => typeof key === "string" && ordersByUnit(key))) {
    return positions.sort((a, b) => (keys[a] < keys[b] ? -sign : keys[a] === keys[b] ? 0 : sign));
  }
  return positions.sort((a, b) => sign * compareKeys(keys[a], keys[b]));
}

function radixSort(keys: readonly number[], ascending: boolean): Uint32Array {
  const { length } = keys;
  const digits = new Uint16Array(orderedBits(keys, ascending).buffer);
  const starts = new Uint32Array(DIGIT_VALUES);
  let from = new Uint32Array(length).map((_, position) => position);
  let to = new Uint32Array(length);
  for (let place = 0; place < 4; place++) {
    starts.fill(0);
    for (let i = 0; i < length; i++) starts[digits[i * 4 + place]]++;
    if (starts[digits[place]] === length) continue;
    for (let digit = 0, total = 0; digit < DIGIT_VALUES; digit++) {
      const count = starts[digit];
      starts[digit] = total;
      total += count;
    }
    for (let i = 0; i < length; i++) to[starts[digits[from[i] * 4 + place]]++] = from[i];
    [from, to] = [to, from];
  }
  return from;
}

/** Two words for each number, low one first, that order as an unsigned integer the way the numbers do. */
function orderedBits(keys: readonly number[], ascending: boolean): Int32Array {
  const doubles = new Float64Array(keys.length);
  const words = new Int32Array(doubles.buffer);
  const direction = ascending ? 0 : -1;
  for (let i = 0; i < keys.length; i++) {
    // Adding zero turns -0 into 0.
    doubles[i] = keys[i] + 0;
    if (Number.isNaN(keys[i])) words.set([0, 0x7ff80000], i * 2);
    const negative = words[i * 2 + 1] >> 31;
    words[i * 2] ^= negative ^ direction;
    words[i * 2 + 1] ^= (negative | 0x80000000) ^ direction;
  }
  return words;
}
