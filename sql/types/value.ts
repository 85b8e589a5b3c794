import type { DataType } from "./data-type.js";

/**
 * An exact integer of any size: a `number` whenever it is a safe integer (never -0), and a `bigint` only beyond that.
 * Each integer has one form, so `===` and `<` work on any two, and ordinary values never pay for `bigint`.
 */
export type Exact = number | bigint;

/** Parallel lists, because keys may be of any type and compare by value. */
export interface MapValue {
  readonly keys: readonly Value[];
  readonly values: readonly Value[];
}

export interface IntervalValue {
  readonly months: number;
  readonly days: number;
  readonly micros: Exact;
}

/** How the engine holds one value of each type outside a vector. Users see other forms of some, such as `Date`. */
export interface ValueByKind {
  void: null;
  boolean: boolean;
  tinyint: number;
  smallint: number;
  int: number;
  bigint: Exact;
  /** Already rounded by `Math.fround`. */
  float: number;
  double: number;
  /** The unscaled value: 1.50 in `decimal(5,2)` is 150. */
  decimal: Exact;
  string: string;
  binary: Uint8Array;
  /** Days since 1970-01-01. */
  date: number;
  /** Microseconds since 1970-01-01T00:00Z. */
  timestamp: Exact;
  /** Microseconds since 1970-01-01T00:00 on the wall clock. */
  timestamp_ntz: Exact;
  /** Months. */
  yearMonth: number;
  /** Microseconds. */
  dayTime: Exact;
  interval: IntervalValue;
  array: readonly Value[];
  map: MapValue;
  /** The fields by position. */
  struct: readonly Value[];
}

export type Value =
  null | boolean | number | bigint | string | Uint8Array | IntervalValue | MapValue | readonly Value[];

export type ValueOf<Type extends DataType> = ValueByKind[Type["kind"]];

/** The session's settings that change what an expression gives. They stay fixed for the length of a query. */
export interface ValueSettings {
  readonly ansi: boolean;
  readonly timeZone: string;
  /** When the query started, in microseconds. */
  readonly now: number;
}

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** The one form of an integer. */
export function exact(value: bigint): Exact {
  return value <= MAX_SAFE && value >= -MAX_SAFE ? Number(value) : value;
}
