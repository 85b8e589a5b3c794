import zlib from "node:zlib";

/** A page's CRC-32 as its header holds it, or `undefined` before Node 20.15, which lacks the function. */
export function checksumOf(bytes: Uint8Array): number | undefined {
  if (bytes.length === 0) return 0;
  return typeof zlib.crc32 === "function" ? zlib.crc32(bytes) | 0 : undefined;
}
