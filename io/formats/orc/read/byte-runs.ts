import { Cursor } from "../../../binary/cursor.js";
import { damaged } from "../../../binary/damage.js";
import { Sink } from "../../../binary/sink.js";
import { copyBits, newBitmap } from "../../../columns/bitmap.js";

const REVERSED = Uint8Array.from({ length: 256 }, (_, byte) => {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed |= ((byte >> bit) & 1) << (7 - bit);
  return reversed;
});

/** ORC's first bit is a byte's highest, and a vector's is its lowest. */
export function reverseBits(bytes: Uint8Array): Uint8Array {
  const reversed = new Uint8Array(bytes.length);
  for (let i = 0; i < bytes.length; i++) reversed[i] = REVERSED[bytes[i]];
  return reversed;
}

export function decodeByteRuns(stream: Uint8Array): Uint8Array {
  const output = new Sink();
  for (const cursor = new Cursor(stream); cursor.remaining > 0; ) {
    const header = cursor.byte();
    if (header >= 0x80) output.append(cursor.take(0x100 - header));
    else {
      output.reserve(header + 3);
      output.bytes.fill(cursor.byte(), output.length, output.length + header + 3);
      output.length += header + 3;
    }
  }
  return output.contents();
}

/** Gives the next `count` booleans of a stream as a bitmap. */
export function bitReader(stream: Uint8Array): (count: number) => Uint8Array {
  const bits = reverseBits(decodeByteRuns(stream));
  let used = 0;
  return (count) => {
    if (used + count > bits.length * 8) damaged("its data ends early");
    const part = newBitmap(count);
    copyBits(bits, used, part, 0, count);
    used += count;
    return part;
  };
}
