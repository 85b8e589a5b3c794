import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND } from "../calendar.js";
import type { DayTimeType, DayTimeUnit, YearMonthType, YearMonthUnit } from "../data-type.js";
import { fitsInt64, multiplyExact, truncDivExact } from "../exact.js";
import { DAY_TIME_UNITS } from "../families.js";
import type { Exact } from "../value.js";

export type AnsiIntervalType = YearMonthType | DayTimeType;
export type IntervalUnit = YearMonthUnit | DayTimeUnit;

const SIZES: Readonly<Record<IntervalUnit, number>> = {
  year: 12,
  month: 1,
  day: MICROS_PER_DAY,
  hour: MICROS_PER_HOUR,
  minute: MICROS_PER_MINUTE,
  second: MICROS_PER_SECOND,
};
const UNITS: readonly IntervalUnit[] = ["year", "month", ...DAY_TIME_UNITS];

/** What stands before a field that is not the first, in text such as `1-2` and `1 02:03:04`. */
export const SEPARATORS: Readonly<Partial<Record<IntervalUnit, string>>> = {
  month: "-",
  hour: " ",
  minute: ":",
  second: ":",
};

/** In months for a year or a month, and otherwise in microseconds. */
export function unitSize(unit: IntervalUnit): number {
  return SIZES[unit];
}

export function unitsOf({ from, to }: AnsiIntervalType): IntervalUnit[] {
  return UNITS.slice(UNITS.indexOf(from), UNITS.indexOf(to) + 1);
}

export function fitsInterval(value: Exact, type: AnsiIntervalType): boolean {
  return type.kind === "dayTime" ? fitsInt64(value) : value >= -(2 ** 31) && value < 2 ** 31;
}

/** Drops what is smaller than the type's last field. Seconds keep their fraction. */
export function truncateInterval(value: Exact, { to }: AnsiIntervalType): Exact {
  return to === "second" ? value : multiplyExact(truncDivExact(value, SIZES[to]), SIZES[to]);
}

export function yearMonthSpanning(units: readonly string[]): YearMonthType {
  return {
    kind: "yearMonth",
    from: units.includes("year") ? "year" : "month",
    to: units.includes("month") ? "month" : "year",
  };
}

export function dayTimeSpanning(units: readonly string[]): DayTimeType {
  const used = DAY_TIME_UNITS.filter((unit) => units.includes(unit));
  return { kind: "dayTime", from: used[0], to: used[used.length - 1] };
}
