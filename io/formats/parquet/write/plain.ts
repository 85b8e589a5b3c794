import { internalError } from "../../../../errors.js";
import { asRanges } from "../../../columns/concat.js";
import { copyBytes } from "../../../columns/utf8.js";
import type { Vector, WordsVector } from "../../../columns/vector.js";
import type { Sink } from "../../../binary/sink.js";
import { type Stored, toRanges } from "../../typed/stored.js";
import { bytesOf } from "../../../binary/memory.js";
import { Physical } from "../metadata/model.js";
import type { Leaf } from "../schema/leaf.js";

/** A vector without nulls as the leaf stores it. Numbers are fixed values, and all byte arrays are ranges. */
export function toStored(vector: Vector, leaf: Leaf): Stored {
  const { length } = vector;
  const fixed = (values: ArrayBufferView): Stored => ({ form: "fixed", length, bytes: bytesOf(values) });
  switch (vector.layout) {
    case "bits":
      return fixed(vector.bits.subarray(0, (length + 7) >> 3));
    case "number": {
      const values = vector.values.subarray(0, length);
      return fixed(values.BYTES_PER_ELEMENT < 4 ? new Int32Array(values) : values);
    }
    case "words": {
      const stored = fixed(storedWords(vector, leaf));
      return leaf.physical === Physical.fixedBytes ? toRanges(stored, leaf.width) : stored;
    }
    case "bytes":
    case "dictionary": {
      const { bytes, starts, ends } = asRanges(vector);
      return { form: "ranges", length, bytes, starts, ends };
    }
    default:
      throw internalError(`A ${vector.layout} vector was written as a Parquet leaf`);
  }
}

function storedWords({ length, width, words }: WordsVector, leaf: Leaf): ArrayBufferView {
  if (leaf.physical === Physical.int32) {
    const low = new Int32Array(length);
    for (let row = 0; row < length; row++) low[row] = words[row * width];
    return low;
  }
  if (leaf.physical === Physical.int64 || leaf.annotation.kind !== "decimal") return words.subarray(0, length * width);
  const little = bytesOf(words);
  const size = leaf.width;
  const big = new Uint8Array(length * size);
  for (let row = 0; row < length; row++) {
    for (let i = 0; i < size; i++) big[row * size + i] = little[row * 16 + size - 1 - i];
  }
  return big;
}

export function plainSize(values: Stored, leaf: Leaf): number {
  if (values.form === "fixed") return values.bytes.length;
  const { length, starts, ends } = values;
  if (leaf.width > 0) return length * leaf.width;
  let size = length * 4;
  for (let i = 0; i < length; i++) size += ends[i] - starts[i];
  return size;
}

export function writePlain(values: Stored, leaf: Leaf, sink: Sink): void {
  if (values.form === "fixed") return sink.append(values.bytes);
  const { length, bytes, starts, ends } = values;
  const prefix = leaf.width > 0 ? 0 : 4;
  sink.reserve(plainSize(values, leaf));
  let at = sink.length;
  for (let i = 0; i < length; i++) {
    if (prefix > 0) sink.setInt32(at, ends[i] - starts[i]);
    at = copyBytes(bytes, starts[i], ends[i], sink.bytes, at + prefix);
  }
  sink.length = at;
}
