// The sizes that compressed blocks will have, for formats that do not record them.
export function snappySize(piece: Uint8Array): number {
  let size = 0;
  for (let at = 0; at < 5; at++) {
    size += (piece[at] & 0x7f) * 2 ** (7 * at);
    if (piece[at] < 0x80) break;
  }
  return size;
}

/** An LZ4 block does not state its size, so this adds up its literals and matches. */
export function lz4Size(piece: Uint8Array): number {
  let at = 0;
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let goesOn = nibble === 15; goesOn; goesOn = piece[at++] === 255) length += piece[at] ?? 0;
    return length;
  };
  let size = 0;
  while (at < piece.length) {
    const token = piece[at++];
    const literals = lengthFrom(token >> 4);
    size += literals;
    at += literals + 2;
    if (at <= piece.length) size += lengthFrom(token & 15) + 4;
  }
  return size;
}

/** The size that a zstd frame states, which a streaming writer leaves out. */
export function zstdSize(frame: Uint8Array): number | undefined {
  const descriptor = frame[4];
  const isOneSegment = (descriptor & 0x20) !== 0;
  const width = [isOneSegment ? 1 : 0, 2, 4, 8][descriptor >> 6];
  if (width === 0) return undefined;
  const start = (isOneSegment ? 5 : 6) + [0, 1, 2, 4][descriptor & 3];
  const size = frame.subarray(start, start + width).reduceRight((sum, byte) => sum * 256 + byte, 0);
  return width === 2 ? size + 256 : size;
}
