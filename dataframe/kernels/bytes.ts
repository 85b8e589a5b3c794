// Ranges of bytes are read through a DataView, which V8 compiles to one load for four bytes at any alignment.
import { viewOf } from "../../io/columns/bytes.js";
import { writeUtf8 } from "../../io/columns/utf8.js";

const GOLDEN = -1_640_531_535;

export function hashBytes(view: DataView, start: number, end: number): number {
  let hash = end - start;
  if (hash < 4) {
    for (let at = start; at < end; at++) hash = (hash << 8) | view.getUint8(at);
    return hash;
  }
  for (let at = start; at < end - 4; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), GOLDEN);
    hash ^= hash >>> 15;
  }
  // The last word may overlap the one before it.
  hash = Math.imul(hash ^ view.getInt32(end - 4, true), GOLDEN);
  return hash ^ (hash >>> 15);
}

export function hashText(text: string): number {
  let hash = text.length;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 16_777_619);
  return hash;
}

/** The order of UTF-8 bytes is the order of code points. */
export function compareBytes(
  a: DataView,
  aStart: number,
  aEnd: number,
  b: DataView,
  bStart: number,
  bEnd: number,
): number {
  const shared = Math.min(aEnd - aStart, bEnd - bStart);
  for (let i = 0; i < shared; i++) {
    const difference = a.getUint8(aStart + i) - b.getUint8(bStart + i);
    if (difference !== 0) return difference;
  }
  return aEnd - aStart - (bEnd - bStart);
}

/** A buffer that holds one string at a time as UTF-8. */
export class Utf8Scratch {
  bytes: Uint8Array = new Uint8Array(256);
  view: DataView = viewOf(this.bytes);

  /** Gives the length in bytes. `bytes` and `view` may be others afterwards. */
  encode(text: string): number {
    if (text.length * 3 > this.bytes.length) {
      this.bytes = new Uint8Array(text.length * 4);
      this.view = viewOf(this.bytes);
    }
    return writeUtf8(text, this.bytes, 0);
  }
}
