// Elements cross threads in blocks of bytes. Common shapes go as columns, several times as fast as structured clone.
import { deserialize, serialize } from "node:v8";
import { packData, unpackData } from "./data.js";
import type { Parcel } from "./parcel.js";

export type Column =
  | { readonly kind: "numbers"; readonly values: Int32Array | Float64Array }
  | { readonly kind: "strings"; readonly isWide: boolean; readonly bytes: Uint8Array; readonly ends: Uint32Array }
  | { readonly kind: "nulls"; readonly length: number }
  | { readonly kind: "tuples"; readonly length: number; readonly parts: readonly Column[] }
  | {
      readonly kind: "records";
      readonly length: number;
      readonly names: readonly string[];
      readonly parts: readonly Column[];
    }
  | { readonly kind: "any"; readonly bytes: Uint8Array };

/** Blocks of this many elements cost little each, and keep the elements that wait for one short-lived. */
export const BLOCK_LENGTH = 16_384;

const MAX_DEPTH = 3;
const MAX_PARTS = 32;
/** Below this, taking tuples and records apart costs more than it saves. */
const MIN_LENGTH_TO_SPLIT = 16;
const MAX_JOINED_LENGTH = 64 * 1024 * 1024;
const WIDE_CHARACTER = /[\u0100-\uffff]/;

export function encodeColumn(values: readonly unknown[], depth = 0): Column {
  const column = values.length > 0 ? columnLike(values[0], values, depth) : undefined;
  return column ?? { kind: "any", bytes: serialize(packData(values, "The RDD's data")) };
}

function columnLike(first: unknown, values: readonly unknown[], depth: number): Column | undefined {
  if (typeof first === "number") return numberColumn(values);
  if (typeof first === "string") return stringColumn(values);
  if (first === null)
    return values.every((value) => value === null) ? { kind: "nulls", length: values.length } : undefined;
  if (typeof first !== "object" || depth >= MAX_DEPTH || values.length < MIN_LENGTH_TO_SPLIT) return undefined;
  return Array.isArray(first)
    ? tupleColumn(values, first.length, depth)
    : recordColumn(values, Object.keys(first), depth);
}

function numberColumn(values: readonly unknown[]): Column | undefined {
  let areIntegers = true;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== "number") return undefined;
    if (!Object.is(value | 0, value)) areIntegers = false;
  }
  return { kind: "numbers", values: new (areIntegers ? Int32Array : Float64Array)(values as number[]) };
}

function stringColumn(values: readonly unknown[]): Column | undefined {
  const ends = new Uint32Array(values.length);
  let end = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== "string") return undefined;
    end += value.length;
    ends[i] = end;
  }
  if (end > MAX_JOINED_LENGTH) return undefined;
  const text = values.join("");
  const isWide = WIDE_CHARACTER.test(text);
  const bytes = Buffer.allocUnsafeSlow(isWide ? end * 2 : end);
  bytes.write(text, isWide ? "utf16le" : "latin1");
  return { kind: "strings", isWide, bytes, ends };
}

function tupleColumn(values: readonly unknown[], width: number, depth: number): Column | undefined {
  if (width > MAX_PARTS) return undefined;
  for (const value of values) {
    // A regular expression's match is an array with fields of its own.
    if (!Array.isArray(value) || value.length !== width || value.constructor !== Array || "index" in value)
      return undefined;
  }
  const partAt = (_: unknown, index: number): Column =>
    encodeColumn(
      values.map((value) => (value as unknown[])[index]),
      depth + 1,
    );
  return { kind: "tuples", length: values.length, parts: Array.from({ length: width }, partAt) };
}

function recordColumn(values: readonly unknown[], names: readonly string[], depth: number): Column | undefined {
  if (names.length > MAX_PARTS || names.includes("__proto__")) return undefined;
  const fields = names.map((): unknown[] => []);
  for (const value of values) {
    if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype)
      return undefined;
    let count = 0;
    for (const name in value) {
      if (name !== names[count]) return undefined;
      fields[count++].push((value as Record<string, unknown>)[name]);
    }
    if (count !== names.length) return undefined;
  }
  return {
    kind: "records",
    length: values.length,
    names,
    parts: fields.map((field) => encodeColumn(field, depth + 1)),
  };
}

// These two fill arrays of the right length, which is several times as fast as letting them grow.
function decodeNumbers(numbers: Int32Array | Float64Array): number[] {
  const values = new Array<number>(numbers.length);
  for (let i = 0; i < numbers.length; i++) values[i] = numbers[i];
  return values;
}

function decodeStrings({ bytes, ends, isWide }: Column & { kind: "strings" }): string[] {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString(isWide ? "utf16le" : "latin1");
  const values = new Array<string>(ends.length);
  for (let i = 0, start = 0; i < ends.length; start = ends[i++]) values[i] = text.slice(start, ends[i]);
  return values;
}

export function decodeColumn(column: Column): unknown[] {
  const values: unknown[] = [];
  switch (column.kind) {
    case "numbers":
      return decodeNumbers(column.values);
    case "strings":
      return decodeStrings(column);
    case "nulls":
      for (let i = 0; i < column.length; i++) values.push(null);
      return values;
    case "tuples": {
      const parts = column.parts.map(decodeColumn);
      if (parts.length === 2) return parts[0].map((first, i) => [first, parts[1][i]]);
      for (let i = 0; i < column.length; i++) values.push(parts.map((part) => part[i]));
      return values;
    }
    case "records": {
      const parts = column.parts.map(decodeColumn);
      const template = Object.fromEntries(column.names.map((name): [string, unknown] => [name, null]));
      for (let i = 0; i < column.length; i++) {
        const record = { ...template };
        for (let part = 0; part < parts.length; part++) record[column.names[part]] = parts[part][i];
        values.push(record);
      }
      return values;
    }
    case "any":
      // Typed arrays come back as views of the bytes, and a block may be read again.
      return unpackData(deserialize(new Uint8Array(column.bytes)) as Parcel) as unknown[];
  }
}
