import type { DataType, MapType } from "./data-type.js";
import { microsOf } from "./calendar.js";
import { addExact } from "./exact.js";
import { asBuffer } from "./text/value-text.js";
import type { Exact, IntervalValue, MapValue, Value } from "./value.js";

export type Comparator = (a: Value, b: Value) => number;
export type Key = string | number | bigint | boolean | null;

/** Orders by code point, which is also the order of UTF-8 bytes. */
export function compareStrings(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x !== y) return codePointRank(x) < codePointRank(y) ? -1 : 1;
  }
  return a.length < b.length ? -1 : 1;
}

/** Surrogates stand for code points above every other UTF-16 unit. */
function codePointRank(unit: number): number {
  return unit >= 0xd800 && unit < 0xe000 ? unit + 0x10000 : unit;
}

/** NaN is last and equal to itself, and 0 equals -0. */
export function compareDoubles(a: number, b: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return a === b ? 0 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

function compareExact(a: Exact, b: Exact): number {
  if (a < b) return -1;
  return a > b ? 1 : 0;
}

/** Spark's ascending order, with nulls first. Gives -1, 0 or 1. */
export function comparatorOf(type: DataType): Comparator {
  const compare = presentComparatorOf(type) as Comparator;
  return (a, b) => {
    if (a === null) return b === null ? 0 : -1;
    return b === null ? 1 : compare(a, b);
  };
}

function presentComparatorOf(type: DataType): (a: never, b: never) => number {
  switch (type.kind) {
    case "string":
      return compareStrings;
    case "float":
    case "double":
      return compareDoubles;
    case "binary":
      return (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b);
    case "interval":
      return compareIntervals;
    case "array": {
      const compare = comparatorOf(type.element);
      return listComparator(() => compare);
    }
    case "struct": {
      const comparators = type.fields.map((one) => comparatorOf(one.type));
      return listComparator((position) => comparators[position]);
    }
    case "map":
      return mapComparator(type);
    default:
      return compareExact;
  }
}

function listComparator(at: (position: number) => Comparator): (a: readonly Value[], b: readonly Value[]) => number {
  return (a, b) => {
    const shared = Math.min(a.length, b.length);
    for (let i = 0; i < shared; i++) {
      const order = at(i)(a[i], b[i]);
      if (order !== 0) return order;
    }
    return Math.sign(a.length - b.length);
  };
}

/** SQL cannot order maps, but grouping needs an order in which maps with the same entries are equal. */
function mapComparator(type: MapType): (a: MapValue, b: MapValue) => number {
  const parts = [comparatorOf(type.key), comparatorOf(type.value)];
  const compareEntries = listComparator((position) => parts[position]);
  const compareLists = listComparator(() => compareEntries as Comparator);
  const entries = ({ keys, values }: MapValue): Value[][] =>
    keys.map((key, i) => [key, values[i]]).sort(compareEntries);
  return (a, b) => compareLists(entries(a), entries(b));
}

function compareIntervals(a: IntervalValue, b: IntervalValue): number {
  const length = ({ months, days, micros }: IntervalValue): Exact => addExact(microsOf(months * 30 + days), micros);
  return compareExact(length(a), length(b)) || compareExact(a.months, b.months) || compareExact(a.days, b.days);
}

/** Whether SQL can sort by a type and compare it with `<`. */
export function isOrderable(type: DataType): boolean {
  if (type.kind === "array") return isOrderable(type.element);
  if (type.kind === "struct") return type.fields.every((one) => isOrderable(one.type));
  return type.kind !== "map" && type.kind !== "interval";
}

/** Two values of the type are equal exactly when a `Map` or a `Set` takes their keys for the same. */
export function keyOf(type: DataType): (value: Value) => Key {
  switch (type.kind) {
    case "float":
    case "double":
      return (value) => (value === 0 ? 0 : (value as Key));
    case "binary":
    case "interval":
    case "array":
    case "struct":
    case "map": {
      const encode = encoderOf(type);
      return (value) => (value === null ? null : encode(value));
    }
    default:
      return (value) => value as Key;
  }
}

/** Each text shows where it ends, so joined texts cannot be confused. */
function encoderOf(type: DataType): (value: Value) => string {
  const encode = presentEncoderOf(type) as (value: Value) => string;
  return (value) => (value === null ? "~" : encode(value));
}

function presentEncoderOf(type: DataType): (value: never) => string {
  switch (type.kind) {
    case "string":
      return (text: string) => `${text.length}:${text}`;
    case "binary":
      return (bytes: Uint8Array) => `${bytes.length}:${asBuffer(bytes).toString("latin1")}`;
    case "interval":
      return ({ months, days, micros }: IntervalValue) => `${months}/${days}/${micros}`;
    case "array": {
      const encode = encoderOf(type.element);
      return (elements: readonly Value[]) => `[${elements.map(encode).join()}]`;
    }
    case "struct": {
      const encoders = type.fields.map((one) => encoderOf(one.type));
      return (fields: readonly Value[]) => `[${encoders.map((encode, i) => encode(fields[i])).join()}]`;
    }
    case "map": {
      const encodeKey = encoderOf(type.key);
      const encodeValue = encoderOf(type.value);
      return ({ keys, values }: MapValue) => {
        const entries = keys.map((key, i) => `${encodeKey(key)}=${encodeValue(values[i])}`);
        return `[${entries.sort().join()}]`;
      };
    }
    default:
      return String;
  }
}
