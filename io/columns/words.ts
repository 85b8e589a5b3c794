import { type Exact, exact } from "../../sql/types/value.js";

const WORD = 2 ** 32;

/** The 64-bit integer whose low word is at `at`. */
export function readInt64(words: Int32Array, at: number): Exact {
  const high = words[at + 1];
  // A high word of 21 bits or fewer keeps the value within the safe integers.
  if ((high + 0x100000) >>> 21 === 0) return high * WORD + (words[at] >>> 0);
  return exact((BigInt(high) << 32n) | BigInt(words[at] >>> 0));
}

export function readInt128(words: Int32Array, at: number): Exact {
  const sign = words[at + 1] >> 31;
  if (words[at + 2] === sign && words[at + 3] === sign) return readInt64(words, at);
  let value = BigInt(words[at + 3]);
  for (let i = 2; i >= 0; i--) value = (value << 32n) | BigInt(words[at + i] >>> 0);
  return value;
}

/** Writes an integer as `width` words from `at`. */
export function writeExact(words: Int32Array, at: number, width: number, value: Exact): void {
  if (typeof value === "bigint") {
    for (let i = 0; i < width; i++) words[at + i] = Number(BigInt.asIntN(32, value >> BigInt(32 * i)));
    return;
  }
  words[at] = value | 0;
  words[at + 1] = Math.floor(value / WORD);
  if (width === 4) words[at + 2] = words[at + 3] = value < 0 ? -1 : 0;
}
