import zlib from "node:zlib";

/** CRC-32, as a signed integer. Before Node 20.15, zlib gives it only in the trailer of a gzip member. */
export function checksumOf(bytes: Uint8Array): number {
  if (bytes.length === 0) return 0;
  if (typeof zlib.crc32 === "function") return zlib.crc32(bytes) | 0;
  const member = zlib.gzipSync(bytes, { level: 0 });
  return member.readInt32LE(member.length - 8);
}
