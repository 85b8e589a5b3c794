import { MICROS_PER_HOUR, MICROS_PER_MINUTE } from "../calendar.js";
import type { DayTimeType, YearMonthType } from "../data-type.js";
import { decimalText } from "../decimal.js";
import { absExact, floorDivExact, floorModExact, multiplyExact, subtractExact, truncDivExact } from "../exact.js";
import { sqlTypeName } from "../sql-name.js";
import type { Exact, IntervalValue } from "../value.js";
import { type AnsiIntervalType, SEPARATORS, unitSize, unitsOf } from "./units.js";

/** `INTERVAL '1-2' YEAR TO MONTH` */
export function yearMonthText(months: number, type: YearMonthType): string {
  return qualifiedText(months, type);
}

/** `INTERVAL '1 02:03:04.5' DAY TO SECOND` */
export function dayTimeText(micros: Exact, type: DayTimeType): string {
  return qualifiedText(micros, type);
}

function qualifiedText(value: Exact, type: AnsiIntervalType): string {
  let text = value < 0 ? "-" : "";
  let rest = absExact(value);
  for (const unit of unitsOf(type)) {
    if (unit !== type.from) text += SEPARATORS[unit];
    const count = floorDivExact(rest, unitSize(unit));
    if (type.kind === "dayTime" && unit !== "day" && count < 10) text += "0";
    text += unit === "second" ? secondsText(rest) : count;
    rest = floorModExact(rest, unitSize(unit));
  }
  return sqlTypeName(type).replace(" ", ` '${text}' `);
}

/** Microseconds as seconds, with no zeros at the end of the fraction. */
export function secondsText(micros: Exact): string {
  return decimalText(micros, 6).replace(/\.?0{1,6}$/, "");
}

/** Hours, minutes and the microseconds left, each with the sign of the whole. */
export function clockParts(micros: Exact): { hours: number; minutes: number; micros: number } {
  const hours = Number(truncDivExact(micros, MICROS_PER_HOUR));
  const rest = Number(subtractExact(micros, multiplyExact(hours, MICROS_PER_HOUR)));
  return { hours, minutes: Math.trunc(rest / MICROS_PER_MINUTE), micros: rest % MICROS_PER_MINUTE };
}

/** `1 years 2 days 3.5 seconds` */
export function calendarIntervalText({ months, days, micros }: IntervalValue): string {
  const clock = clockParts(micros);
  const counts = {
    years: Math.trunc(months / 12),
    months: months % 12,
    days,
    hours: clock.hours,
    minutes: clock.minutes,
  };
  const parts = Object.entries(counts)
    .filter(([, count]) => count !== 0)
    .map(([unit, count]) => `${count} ${unit}`);
  if (clock.micros !== 0 || parts.length === 0) parts.push(`${secondsText(clock.micros)} seconds`);
  return parts.join(" ");
}
