// Java's old date classes count days before 1582-10-15 in the Julian calendar. These keep the date as it was written.
import { daysOf, daysOfMicros, microsOf, timeOfDay } from "../../../sql/types/calendar.js";
import type { Exact } from "../../../sql/types/value.js";

export const FIRST_GREGORIAN_DAY = -141_427;
/** From 1 March of the Julian year 0 to 1970-01-01. */
const DAYS_BEFORE_1970 = 719_470;
const DAYS_IN_FOUR_YEARS = 1461;

export function rebaseJulianDays(days: number): number {
  if (days >= FIRST_GREGORIAN_DAY) return days;
  const elapsed = days + DAYS_BEFORE_1970;
  const year = Math.floor((4 * elapsed + 3) / DAYS_IN_FOUR_YEARS);
  const sinceMarch = elapsed - Math.floor((year * DAYS_IN_FOUR_YEARS) / 4);
  return daysOf(year, 3, 1) + sinceMarch;
}

export function rebaseJulianMicros(micros: Exact): Exact {
  const days = daysOfMicros(micros);
  return days >= FIRST_GREGORIAN_DAY ? micros : microsOf(rebaseJulianDays(days), timeOfDay(micros));
}
