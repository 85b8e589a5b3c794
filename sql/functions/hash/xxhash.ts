/** XXH64. Every step is cut to 64 bits at once, which lets V8 keep it in a machine word. */
import type { Exact } from "../../types/value.js";

const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;

function plus(a: bigint, b: bigint): bigint {
  return BigInt.asUintN(64, a + b);
}

function times(a: bigint, b: bigint): bigint {
  return BigInt.asUintN(64, a * b);
}

function rotateLeft(word: bigint, by: bigint): bigint {
  return BigInt.asUintN(64, word << by) | (word >> (64n - by));
}

function round(lane: bigint, word: bigint): bigint {
  return times(rotateLeft(plus(lane, times(word, PRIME_2)), 31n), PRIME_1);
}

function mixLong(hash: bigint, word: bigint): bigint {
  return plus(times(rotateLeft(hash ^ round(0n, word), 27n), PRIME_1), PRIME_4);
}

function mixInt(hash: bigint, word: number): bigint {
  return plus(times(rotateLeft(hash ^ times(BigInt(word >>> 0), PRIME_1), 23n), PRIME_2), PRIME_3);
}

function finish(mixed: bigint): bigint {
  let hash = times(mixed ^ (mixed >> 33n), PRIME_2);
  hash = times(hash ^ (hash >> 29n), PRIME_3);
  return hash ^ (hash >> 32n);
}

export function xxhashOfInt(value: number, seed: bigint): bigint {
  return finish(mixInt(plus(seed, PRIME_5 + 4n), value));
}

export function xxhashOfLong(value: Exact, seed: bigint): bigint {
  return finish(mixLong(plus(seed, PRIME_5 + 8n), BigInt.asUintN(64, BigInt(value))));
}

/** Hashes the whole stripes of 32 bytes, in four lanes. */
function hashOfStripes(view: DataView, seed: bigint): bigint {
  const lanes = [plus(seed, PRIME_1 + PRIME_2), plus(seed, PRIME_2), seed, plus(seed, -PRIME_1)];
  for (let at = 0; at + 32 <= view.byteLength; at += 32) {
    for (let i = 0; i < 4; i++) lanes[i] = round(lanes[i], view.getBigUint64(at + 8 * i, true));
  }
  let hash = plus(
    rotateLeft(lanes[0], 1n) + rotateLeft(lanes[1], 7n),
    rotateLeft(lanes[2], 12n) + rotateLeft(lanes[3], 18n),
  );
  for (const lane of lanes) hash = plus(times(hash ^ round(0n, lane), PRIME_1), PRIME_4);
  return hash;
}

export function xxhashOfBytes(bytes: Uint8Array, start: number, end: number, seed: bigint): bigint {
  const length = end - start;
  const view = new DataView(bytes.buffer, bytes.byteOffset + start, length);
  let hash = plus(length >= 32 ? hashOfStripes(view, seed) : seed + PRIME_5, BigInt(length));
  let at = length - (length % 32);
  for (; at + 8 <= length; at += 8) hash = mixLong(hash, view.getBigUint64(at, true));
  for (; at + 4 <= length; at += 4) hash = mixInt(hash, view.getUint32(at, true));
  for (; at < length; at++) hash = times(rotateLeft(hash ^ times(BigInt(view.getUint8(at)), PRIME_5), 11n), PRIME_1);
  return finish(hash);
}
