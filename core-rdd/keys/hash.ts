import { keyText } from "./identity.js";

const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** The same non-negative number for equal keys, on every thread. A small integer hashes to itself, as in Spark. */
export function hashOf(key: unknown): number {
  if (typeof key === "string") return hashText(key);
  if (typeof key === "number" && (key | 0) === key) return key >>> 0;
  if (key === null) return 0;
  return hashText(keyText(key));
}

export function hashText(text: string): number {
  let hash = FNV_OFFSET | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), FNV_PRIME);
  // The low bits pick the partition, and FNV mixes them least.
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}
