import { civilOf, daysOfMicros, MICROS_PER_SECOND, timeOfDay } from "../calendar.js";
import type { Exact } from "../value.js";

const TWO_DIGITS = Array.from({ length: 60 }, (_, n) => String(n).padStart(2, "0"));

/** `2024-03-09`. A year before 0 or after 9999 has a sign. */
export function dateText(days: number): string {
  const { year, month, day } = civilOf(days);
  return `${yearText(year)}-${TWO_DIGITS[month]}-${TWO_DIGITS[day]}`;
}

function yearText(year: number): string {
  if (year >= 1000) return year > 9999 ? `+${year}` : String(year);
  return (year < 0 ? "-" : "") + String(Math.abs(year)).padStart(4, "0");
}

/** `2024-03-09 10:15:00`, with a fraction where there is one. */
export function timestampText(localMicros: Exact): string {
  return `${dateText(daysOfMicros(localMicros))} ${clockText(timeOfDay(localMicros))}`;
}

/** `2024-03-09T10:15:00`, with a fraction where there is one. */
export function isoTimestampText(localMicros: Exact): string {
  return `${dateText(daysOfMicros(localMicros))}T${clockText(timeOfDay(localMicros))}`;
}

function clockText(time: number): string {
  const seconds = Math.floor(time / MICROS_PER_SECOND);
  const minutes = Math.floor(seconds / 60);
  const clock = `${TWO_DIGITS[Math.floor(minutes / 60)]}:${TWO_DIGITS[minutes % 60]}:${TWO_DIGITS[seconds % 60]}`;
  let fraction = time - seconds * MICROS_PER_SECOND;
  if (fraction === 0) return clock;
  let width = 6;
  for (; fraction % 10 === 0; width--) fraction /= 10;
  return `${clock}.${String(fraction).padStart(width, "0")}`;
}
