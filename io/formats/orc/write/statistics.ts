import { comparatorOf } from "../../../../sql/types/compare.js";
import { type DataType, isFloating } from "../../../../sql/types/data-type.js";
import { decimalText } from "../../../../sql/types/decimal.js";
import { floorDivExact } from "../../../../sql/types/exact.js";
import type { Exact, Value } from "../../../../sql/types/value.js";
import type { Zone } from "../../../../sql/types/zone.js";
import { asRanges } from "../../../columns/concat.js";
import { readerOf } from "../../../columns/reader.js";
import type { Vector } from "../../../columns/vector.js";
import { extremeRanges } from "../../typed/byte-order.js";
import { comparedAs } from "../../typed/conditions.js";
import { Bound, Statistics } from "../model.js";
import { MessageWriter } from "../protobuf.js";

/** One column of a stripe, or of a whole file. */
export interface Summary {
  readonly values: number;
  readonly hasNull: boolean;
  /** The least and the greatest value, where they are known. Those of strings are bytes. */
  readonly bounds: readonly Value[] | undefined;
}

export const NOTHING: Summary = { values: 0, hasNull: false, bounds: undefined };

/** Longer bounds would swell the footer, and are left out. */
const MAX_BOUND_BYTES = 1024;

/** `present` has no nulls. */
export function boundsOf(present: Vector): Value[] | undefined {
  if (present.length === 0 || present.type.kind === "binary") return undefined;
  if (present.layout === "bytes" || present.layout === "dictionary") {
    const bounds = extremeRanges({ ...asRanges(present), form: "ranges" }, 0);
    return bounds.every(({ length }) => length <= MAX_BOUND_BYTES) ? bounds.map((bytes) => bytes.slice()) : undefined;
  }
  if (present.layout !== "number" && present.layout !== "words") return undefined;
  const read = readerOf(present) as (row: number) => Exact;
  let min = read(0);
  let max = min;
  for (let row = 0; row < present.length; row++) {
    const value = read(row);
    // Readers disagree on where NaN sorts, and some would skip its rows.
    if (Number.isNaN(value)) return undefined;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return [min, max];
}

export function combine(a: Summary, b: Summary, type: DataType): Summary {
  const counts = { values: a.values + b.values, hasNull: a.hasNull || b.hasNull };
  if (a.values === 0 || b.values === 0) return { ...counts, bounds: a.bounds ?? b.bounds };
  const ends = a.bounds && b.bounds && [...a.bounds, ...b.bounds].sort(comparatorOf(comparedAs(type)));
  return { ...counts, bounds: ends && [ends[0], ends[3]] };
}

export function statisticsEntryOf({ values, hasNull, bounds }: Summary, type: DataType, zone: Zone): MessageWriter {
  const entry = new MessageWriter().count(Statistics.values, values).count(Statistics.hasNull, Number(hasNull));
  if (bounds === undefined) return entry;
  const range = new MessageWriter();
  if (type.kind === "string") {
    const [min, max] = bounds as Uint8Array[];
    return entry.sized(Statistics.string, range.sized(Bound.min, min).sized(Bound.max, max));
  }
  const [min, max] = bounds as Exact[];
  if (isFloating(type)) {
    range.double(Bound.min, min === 0 ? -0 : Number(min)).double(Bound.max, max === 0 ? 0 : Number(max));
    return entry.sized(Statistics.double, range);
  }
  if (type.kind === "decimal") {
    range.sized(Bound.min, decimalText(min, type.scale)).sized(Bound.max, decimalText(max, type.scale));
    return entry.sized(Statistics.decimal, range);
  }
  if (type.kind === "timestamp") {
    const millis = (micros: Exact): Exact => floorDivExact(zone.toLocal(micros), 1000);
    return entry.sized(Statistics.timestamp, range.signed(Bound.minUtc, millis(min)).signed(Bound.maxUtc, millis(max)));
  }
  range.signed(Bound.min, min).signed(Bound.max, max);
  return entry.sized(type.kind === "date" ? Statistics.date : Statistics.integer, range);
}
