import { copyBits, newBitmap } from "./bitmap.js";
import { BATCH_ROWS, type Batch, type Vector } from "./vector.js";

/** Rows `from` up to `to`, sharing the vector's buffers. */
export function slice(vector: Vector, from: number, to: number): Vector {
  if (from === 0 && to === vector.length) return vector;
  const length = to - from;
  const validity = vector.validity && sliceBits(vector.validity, from, length);
  switch (vector.layout) {
    case "number":
      return { ...vector, length, validity, values: vector.values.subarray(from, to) };
    case "words":
      return { ...vector, length, validity, words: vector.words.subarray(from * vector.width, to * vector.width) };
    case "bits":
      return { ...vector, length, validity, bits: sliceBits(vector.bits, from, length) };
    case "bytes":
      return {
        ...vector,
        length,
        validity,
        starts: vector.starts.subarray(from, to),
        ends: vector.ends.subarray(from, to),
      };
    case "dictionary":
      return { ...vector, length, validity, codes: vector.codes.subarray(from, to) };
    case "list":
      return { ...vector, length, validity, offsets: vector.offsets.subarray(from, to + 1) };
    case "struct":
      return { ...vector, length, validity, children: vector.children.map((child) => slice(child, from, to)) };
  }
}

export function sliceRows(batch: Batch, from: number, to: number): Batch {
  return { length: to - from, columns: batch.columns.map((vector) => slice(vector, from, to)) };
}

/** A batch of any length in pieces of the usual one. */
export function* inBatches(batch: Batch): Generator<Batch> {
  for (let from = 0; from < batch.length; from += BATCH_ROWS) {
    yield sliceRows(batch, from, Math.min(from + BATCH_ROWS, batch.length));
  }
}

function sliceBits(bits: Uint8Array, from: number, length: number): Uint8Array {
  if ((from & 7) === 0) return bits.subarray(from >> 3, (from + length + 7) >> 3);
  const part = newBitmap(length);
  copyBits(bits, from, part, 0, length);
  return part;
}
