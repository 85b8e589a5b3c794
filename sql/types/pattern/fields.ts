/** What a pattern has read from a text, and the time that it comes to. */
import { civilOf, daysOf, isValidDate, MICROS_PER_SECOND, microsOf } from "../calendar.js";
import type { Exact } from "../value.js";
import type { Zone } from "../zone.js";

/** Each letter's place in `Fields.values`. */
const LETTERS = "GyMdDaHkKhmsS";
const [
  ERA,
  YEAR,
  MONTH,
  DAY,
  DAY_OF_YEAR,
  HALF,
  HOUR,
  HOUR_FROM_1,
  HALF_HOUR,
  HALF_HOUR_FROM_1,
  MINUTE,
  SECOND,
  MICRO,
] = LETTERS.split("").keys();
/** A date's days must fit 32 bits. */
const LARGEST_YEAR = 5_000_000;

export interface Fields {
  /** NaN where the text gave none. */
  readonly values: Float64Array;
  zone: Zone | undefined;
}

export function newFields(): Fields {
  return { values: new Float64Array(LETTERS.length), zone: undefined };
}

export function slotOf(letter: string): number {
  return letter === "L" ? MONTH : LETTERS.indexOf(letter);
}

/** Missing fields are those of 1970-01-01 00:00. Fields that are out of range or disagree give `undefined`. */
export function resolveFields({ values }: Fields): Exact | undefined {
  const days = resolveDate(values);
  const hour = resolveHour(values);
  const minute = or(values[MINUTE], 0);
  const second = or(values[SECOND], 0);
  if (days === undefined || hour === undefined || minute > 59 || second > 59) return undefined;
  return microsOf(days, (hour * 3600 + minute * 60 + second) * MICROS_PER_SECOND + or(values[MICRO], 0));
}

function or(value: number, otherwise: number): number {
  return Number.isNaN(value) ? otherwise : value;
}

function agrees(value: number, expected: number): boolean {
  return or(value, expected) === expected;
}

function resolveDate(values: Float64Array): number | undefined {
  if (Math.abs(values[YEAR]) > LARGEST_YEAR || (values[ERA] >= 0 && values[YEAR] < 1)) return undefined;
  const year = or(values[ERA] === 0 ? 1 - values[YEAR] : values[YEAR], 1970);
  if (Number.isNaN(values[DAY_OF_YEAR])) {
    const month = or(values[MONTH], 1);
    const day = or(values[DAY], 1);
    return isValidDate(year, month, day) ? daysOf(year, month, day) : undefined;
  }
  const days = daysOf(year, 1, Math.min(values[DAY_OF_YEAR], 367));
  const date = civilOf(days);
  return date.year === year && agrees(values[MONTH], date.month) && agrees(values[DAY], date.day) ? days : undefined;
}

function resolveHour(values: Float64Array): number | undefined {
  const ofHalf = or(values[HALF_HOUR], or(values[HALF_HOUR_FROM_1] % 12, 0));
  const hour = or(values[HOUR], or(values[HOUR_FROM_1] % 24, or(values[HALF], 0) * 12 + ofHalf));
  const consistent =
    agrees(values[HOUR_FROM_1], hour || 24) &&
    agrees(values[HALF_HOUR], hour % 12) &&
    agrees(values[HALF_HOUR_FROM_1], hour % 12 || 12) &&
    agrees(values[HALF], Math.floor(hour / 12));
  return hour < 24 && consistent ? hour : undefined;
}
