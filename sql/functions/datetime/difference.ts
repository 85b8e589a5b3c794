import { SparkError } from "../../../errors.js";
import {
  civilOf,
  daysInMonth,
  daysOfMicros,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  microsOf,
  timeOfDay,
} from "../../types/calendar.js";
import { BIGINT, BOOLEAN, DATE, DAY_TIME, DOUBLE, INT, STRING, TIMESTAMP } from "../../types/data-type.js";
import { addExact, fitsInt64, multiplyExact, subtractExact, truncDivExact } from "../../types/exact.js";
import type { Exact } from "../../types/value.js";
import { zoneOf } from "../../types/zone.js";
import { spanReader } from "../arithmetic/temporal-steps.js";
import { type CallSite, scalar } from "../definition.js";
import { literalAt } from "../steps.js";
import { applySignature, expectArity } from "../type-rules.js";
import { clockOf, shiftTimestamp, timestampArgument } from "./clock.js";

export const datediff = scalar({
  summary: "The number of days from the second date to the first.",
  aliases: ["date_diff"],
  signature: [[DATE, DATE], INT],
  neverFails: true,
  evaluate: (end, start) => (end - start) | 0,
  inline: ([end, start]) => `(${end} - ${start} | 0)`,
  example: ["datediff('2024-03-01', '2024-02-01')", "29"],
});

const SECONDS_PER_DAY = MICROS_PER_DAY / MICROS_PER_SECOND;

export const months_between = scalar({
  summary: "The months from the second timestamp to the first, with a part of a 31-day month rounded to 8 digits.",
  signature: [[TIMESTAMP, TIMESTAMP, BOOLEAN], DOUBLE],
  optional: 1,
  neverFails: true,
  prepare({ settings }) {
    const zone = zoneOf(settings.timeZone);
    const secondsInto = (date: number, micros: Exact): number =>
      Math.trunc(Number(subtractExact(micros, zone.toInstant(microsOf(date)))) / MICROS_PER_SECOND);
    return (end: Exact, start: Exact, rounds = true) => {
      const [endDate, startDate] = [daysOfMicros(zone.toLocal(end)), daysOfMicros(zone.toLocal(start))];
      const [to, from] = [civilOf(endDate), civilOf(startDate)];
      const months = (to.year - from.year) * 12 + to.month - from.month;
      const bothEndMonths =
        to.day === daysInMonth(to.year, to.month) && from.day === daysInMonth(from.year, from.month);
      if (to.day === from.day || bothEndMonths) return months;
      const seconds = (to.day - from.day) * SECONDS_PER_DAY + secondsInto(endDate, end) - secondsInto(startDate, start);
      const difference = months + seconds / (31 * SECONDS_PER_DAY);
      return rounds ? Math.round(difference * 1e8) / 1e8 : difference;
    };
  },
  example: ["months_between('2024-04-30', '2024-02-29')", "2.0"],
});

/** One of the two is 0. */
type Unit = readonly [months: number, micros: number];

const UNITS = new Map<string, Unit>([
  ["YEAR", [12, 0]],
  ["QUARTER", [3, 0]],
  ["MONTH", [1, 0]],
  ["WEEK", [0, 7 * MICROS_PER_DAY]],
  ["DAY", [0, MICROS_PER_DAY]],
  ["DAYOFYEAR", [0, MICROS_PER_DAY]],
  ["HOUR", [0, MICROS_PER_HOUR]],
  ["MINUTE", [0, MICROS_PER_MINUTE]],
  ["SECOND", [0, MICROS_PER_SECOND]],
  ["MILLISECOND", [0, 1000]],
  ["MICROSECOND", [0, 1]],
]);

function unitOf(site: CallSite): Unit {
  const name = literalAt(site, 0) as string | null;
  const unit = UNITS.get(name?.toUpperCase() ?? "");
  if (unit) return unit;
  const detail = `'${name}' is not a unit of time. Use one of ${[...UNITS.keys()].join(", ")}.`;
  throw new SparkError("INVALID_PARAMETER_VALUE.DATETIME_UNIT", detail);
}

const MOST_MONTHS = 2 ** 31;

export const timestampadd = scalar({
  summary: "A timestamp moved by a number of units, from MICROSECOND to YEAR.",
  aliases: ["timestamp_add"],
  textArguments: [0],
  signature(args, context) {
    expectArity(args, context, 3);
    const type = timestampArgument(args, 2, context);
    return applySignature({ signature: [[STRING, BIGINT, type], type] }, args, context);
  },
  constants: [0],
  prepare(site) {
    const [months, micros] = unitOf(site);
    const clock = clockOf(site.type, site.settings);
    const split = spanReader(DAY_TIME, 1);
    return (unit: string, count: Exact, start: Exact) => {
      const [allMonths, allMicros] = [Number(count) * months, multiplyExact(count, micros)];
      if (Math.abs(allMonths) < MOST_MONTHS && fitsInt64(allMicros)) {
        // Days follow the calendar, and shorter units are elapsed time.
        const span = micros < MICROS_PER_DAY ? { days: 0, micros: allMicros } : split(allMicros as never);
        const moved = addExact(shiftTimestamp(start, allMonths, span.days, clock), span.micros);
        if (fitsInt64(moved)) return moved;
      }
      throw new SparkError("DATETIME_OVERFLOW", `Adding ${count} ${unit} leaves the range of a timestamp.`);
    };
  },
  example: ["timestampadd(MONTH, 1, TIMESTAMP '2024-01-31 08:00:00')", "2024-02-29 08:00:00"],
});

function wholeMonthsBetween(start: Exact, end: Exact): number {
  const startDate = daysOfMicros(start);
  let endDate = daysOfMicros(end);
  if (endDate > startDate && timeOfDay(end) < timeOfDay(start)) endDate--;
  else if (endDate < startDate && timeOfDay(end) > timeOfDay(start)) endDate++;
  const [from, to] = [civilOf(startDate), civilOf(endDate)];
  const months = (to.year - from.year) * 12 + to.month - from.month;
  if (months > 0 && to.day < from.day) return months - 1;
  return months < 0 && to.day > from.day ? months + 1 : months;
}

export const timestampdiff = scalar({
  summary: "The whole units, from MICROSECOND to YEAR, that the clocks move from one timestamp to another.",
  aliases: ["timestamp_diff"],
  textArguments: [0],
  signature: [[STRING, TIMESTAMP, TIMESTAMP], BIGINT],
  constants: [0],
  prepare(site) {
    const [months, micros] = unitOf(site);
    const { toLocal } = zoneOf(site.settings.timeZone);
    if (months > 0) return (_, start, end) => truncDivExact(wholeMonthsBetween(toLocal(start), toLocal(end)), months);
    return (unit, start, end) => {
      const count = truncDivExact(subtractExact(toLocal(end), toLocal(start)), micros);
      if (fitsInt64(count)) return count;
      throw new SparkError("ARITHMETIC_OVERFLOW", `Overflow: ${count} ${unit} does not fit BIGINT. Use a larger unit.`);
    };
  },
  example: ["timestampdiff(HOUR, '2024-03-01 08:30:00', '2024-03-02 08:00:00')", "23"],
});
