/** MurmurHash3 in 32 bits. Spark departs from the standard in mixing each byte of the tail as a word of its own. */
import type { Exact } from "../../types/value.js";

function rotateLeft(word: number, by: number): number {
  return (word << by) | (word >>> (32 - by));
}

function mix(hash: number, word: number): number {
  const scrambled = Math.imul(rotateLeft(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
  return (Math.imul(rotateLeft(hash ^ scrambled, 13), 5) + 0xe6546b64) | 0;
}

function finish(mixed: number, length: number): number {
  let hash = mixed ^ length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

export function murmurOfInt(value: number, seed: number): number {
  return finish(mix(seed, value), 4);
}

export function murmurOfLong(value: Exact, seed: number): number {
  const low = typeof value === "number" ? value | 0 : Number(BigInt.asIntN(32, value));
  const high = typeof value === "number" ? Math.floor(value / 2 ** 32) : Number(value >> 32n);
  return finish(mix(mix(seed, low), high), 8);
}

export function murmurOfBytes(bytes: Uint8Array, start: number, end: number, seed: number): number {
  let hash = seed;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash = mix(hash, bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
  }
  for (; at < end; at++) hash = mix(hash, (bytes[at] << 24) >> 24);
  return finish(hash, end - start);
}
