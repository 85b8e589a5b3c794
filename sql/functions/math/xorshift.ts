import type { Exact } from "../../types/value.js";

const ARRAY_SEED = 0x3c074a61;

function rotateLeft(word: number, by: number): number {
  return (word << by) | (word >>> (32 - by));
}

/** MurmurHash3 of eight bytes. */
function murmur(bytes: DataView, seed: number): number {
  let hash = seed;
  for (const offset of [0, 4]) {
    hash ^= Math.imul(rotateLeft(Math.imul(bytes.getInt32(offset, true), 0xcc9e2d51), 15), 0x1b873593);
    hash = (Math.imul(rotateLeft(hash, 13), 5) + 0xe6546b64) | 0;
  }
  hash ^= bytes.byteLength;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** Doubles from 0 up to 1: the same sequence that Spark draws from a seed. */
export function uniformSequence(seed: Exact): () => number {
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setBigInt64(0, BigInt(seed));
  let low = murmur(bytes, ARRAY_SEED);
  let high = murmur(bytes, low);
  const nextBits = (count: number): number => {
    high ^= (high << 21) | (low >>> 11);
    low ^= low << 21;
    low ^= high >>> 3;
    high ^= (high << 4) | (low >>> 28);
    low ^= low << 4;
    return low & ((1 << count) - 1);
  };
  return () => (nextBits(26) * 2 ** 27 + nextBits(27)) / 2 ** 53;
}
