import type { Value } from "../../sql/types/value.js";
import { getBit } from "./bitmap.js";
import { decodeUtf8 } from "./utf8.js";
import type { BytesVector, DictionaryVector, ListVector, Vector, WordsVector } from "./vector.js";
import { readInt64, readInt128 } from "./words.js";

export type ValueReader = (row: number) => Value;

/** Reads a vector's rows as the engine's values. It costs a call a value, so hot loops read the buffers instead. */
export function readerOf(vector: Vector): ValueReader {
  const read = presentReader(vector);
  const { validity } = vector;
  return validity === null ? read : (row) => (getBit(validity, row) ? read(row) : null);
}

export function valuesOf(vector: Vector): Value[] {
  const read = readerOf(vector);
  return Array.from({ length: vector.length }, (_, row) => read(row));
}

function presentReader(vector: Vector): ValueReader {
  switch (vector.layout) {
    case "number": {
      const { values } = vector;
      return (row) => values[row];
    }
    case "words":
      return wordsReader(vector);
    case "bits":
      return (row) => getBit(vector.bits, row);
    case "bytes":
      return bytesReader(vector);
    case "dictionary":
      return dictionaryReader(vector);
    case "list":
      return listReader(vector);
    case "struct": {
      const fields = vector.children.map(readerOf);
      return (row) => fields.map((read) => read(row));
    }
  }
}

function wordsReader({ type, width, words }: WordsVector): ValueReader {
  if (type.kind === "interval") {
    return (row) => ({ months: words[row * 4], days: words[row * 4 + 1], micros: readInt64(words, row * 4 + 2) });
  }
  return width === 2 ? (row) => readInt64(words, row * 2) : (row) => readInt128(words, row * 4);
}

function bytesReader({ type, bytes, starts, ends }: BytesVector): ValueReader {
  if (type.kind === "string") return (row) => decodeUtf8(bytes, starts[row], ends[row]);
  return (row) => new Uint8Array(bytes.subarray(starts[row], ends[row]));
}

const decodedEntries = new WeakMap<BytesVector, (string | undefined)[]>();

function dictionaryReader({ type, codes, dictionary }: DictionaryVector): ValueReader {
  const { bytes, starts, ends } = dictionary;
  if (type.kind !== "string") return (row) => new Uint8Array(bytes.subarray(starts[codes[row]], ends[codes[row]]));
  const decoded = decodedEntries.get(dictionary) ?? Array.from<string | undefined>({ length: dictionary.length });
  decodedEntries.set(dictionary, decoded);
  return (row) => {
    const code = codes[row];
    return (decoded[code] ??= decodeUtf8(bytes, starts[code], ends[code]));
  };
}

function listReader({ type, offsets, child }: ListVector): ValueReader {
  const entries = (read: ValueReader, row: number): Value[] => {
    const values: Value[] = [];
    for (let i = offsets[row]; i < offsets[row + 1]; i++) values.push(read(i));
    return values;
  };
  if (type.kind === "map" && child.layout === "struct") {
    const [key, value] = child.children.map(readerOf);
    return (row) => ({ keys: entries(key, row), values: entries(value, row) });
  }
  const element = readerOf(child);
  return (row) => entries(element, row);
}
