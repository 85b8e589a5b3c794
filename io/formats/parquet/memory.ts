import { Buffer } from "node:buffer";

/** Bytes in a buffer of their own, not zeroed: the caller fills all of them. */
export function allocate(size: number): Uint8Array {
  return new Uint8Array(Buffer.allocUnsafeSlow(size).buffer, 0, size);
}

/** Integers that are not zeroed: the caller fills all of them. */
export function allocateInts(length: number): Int32Array {
  return new Int32Array(Buffer.allocUnsafeSlow(length * 4).buffer, 0, length);
}

/** A copy that starts its own buffer, and so can be viewed as numbers of any width. */
export function copyOf(bytes: Uint8Array): Uint8Array {
  const copy = allocate(bytes.length);
  copy.set(bytes);
  return copy;
}

/** The same array if it has room for `length` integers, and otherwise a larger one with the same start. */
export function withRoom(values: Int32Array, length: number): Int32Array {
  if (length <= values.length) return values;
  const larger = new Int32Array(Math.max(length, values.length * 2));
  larger.set(values);
  return larger;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function bytesOf(values: ArrayBufferView): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}
