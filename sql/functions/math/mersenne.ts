import type { Exact } from "../../types/value.js";

const SIZE = 624;
const SHIFT = 397;

function seededState(seed: Exact): Int32Array {
  const key = [BigInt(seed) >> 32n, BigInt(seed)].map((half) => Number(BigInt.asIntN(32, half)));
  const state = new Int32Array(SIZE);
  const scrambled = (before: number, factor: number): number => Math.imul(before ^ (before >>> 30), factor);
  state[0] = 19650218;
  for (let i = 1; i < SIZE; i++) state[i] = scrambled(state[i - 1], 1812433253) + i;
  for (let step = 0; step < 2 * SIZE - 1; step++) {
    const i = (step % (SIZE - 1)) + 1;
    if (step < SIZE) state[i] = (state[i] ^ scrambled(state[i - 1], 1664525)) + key[step % 2] + (step % 2);
    else state[i] = (state[i] ^ scrambled(state[i - 1], 1566083941)) - i;
    if (i === SIZE - 1) state[0] = state[i];
  }
  state[0] = 0x80000000;
  return state;
}

/** Unsigned words of 32 bits from the Mersenne Twister, seeded as Spark seeds it. */
export function mersenneSequence(seed: Exact): () => number {
  const state = seededState(seed);
  let at = 0;
  return () => {
    const joined = (state[at] & 0x80000000) | (state[(at + 1) % SIZE] & 0x7fffffff);
    let word = state[(at + SHIFT) % SIZE] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    state[at] = word;
    at = (at + 1) % SIZE;
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  };
}
