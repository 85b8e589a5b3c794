import { snappyCompressor, snappyUncompressor } from "hysnappy";

export const decompressSnappy: (input: Uint8Array, size: number) => Uint8Array = snappyUncompressor();
export const compressSnappy: (input: Uint8Array) => Uint8Array = snappyCompressor();
