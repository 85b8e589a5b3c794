import { murmurOfBytes } from "../hash/murmur.js";
import type { Exact } from "../../types/value.js";

const ARRAY_SEED = 0x3c074a61;

/** Words of 32 bits: the same sequence that Spark draws from a seed. */
export function wordSequence(seed: Exact): () => number {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(BigInt.asIntN(64, BigInt(seed)));
  let low = murmurOfBytes(bytes, 0, 8, ARRAY_SEED);
  let high = murmurOfBytes(bytes, 0, 8, low);
  return () => {
    high ^= (high << 21) | (low >>> 11);
    low ^= low << 21;
    low ^= high >>> 3;
    high ^= (high << 4) | (low >>> 28);
    low ^= low << 4;
    return low;
  };
}

/** Doubles from 0 up to 1. */
export function uniformSequence(seed: Exact): () => number {
  const nextWord = wordSequence(seed);
  const nextBits = (count: number): number => nextWord() & ((1 << count) - 1);
  return () => (nextBits(26) * 2 ** 27 + nextBits(27)) / 2 ** 53;
}
