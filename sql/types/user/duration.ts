/** Intervals as ISO 8601 durations. */
import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, microsOf } from "../calendar.js";
import { parseDecimal, powerOfTen } from "../decimal.js";
import { addExact, multiplyExact, negateExact, subtractExact, truncDivExact } from "../exact.js";
import { clockParts, secondsText } from "../interval/print.js";
import type { Exact, IntervalValue } from "../value.js";

/** ISO 8601 has one sign for the whole. Where the parts disagree, each carries its own, as in `P1M-2D`. */
export function durationText({ months, days, micros }: IntervalValue, zero = "PT0S"): string {
  if (months === 0 && days === 0 && micros === 0) return zero;
  if (months <= 0 && days <= 0 && micros <= 0) {
    return `-${durationText({ months: -months, days: -days, micros: negateExact(micros) })}`;
  }
  const part = (count: number, letter: string): string => (count === 0 ? "" : count + letter);
  const clock = clockParts(micros);
  const date = part(Math.trunc(months / 12), "Y") + part(months % 12, "M") + part(days, "D");
  const seconds = clock.micros === 0 ? "" : `${secondsText(clock.micros)}S`;
  return micros === 0 ? `P${date}` : `P${date}T${part(clock.hours, "H")}${part(clock.minutes, "M")}${seconds}`;
}

export function dayTimeDurationText(micros: Exact): string {
  const days = Number(truncDivExact(micros, MICROS_PER_DAY));
  return durationText({ months: 0, days, micros: subtractExact(micros, microsOf(days)) });
}

const DURATION =
  /^([+-]?)P(?=.)(?:(-?\d+)Y)?(?:(-?\d+)M)?(?:(-?\d+)W)?(?:(-?\d+)D)?(?:T(?=.)(?:(-?\d+)H)?(?:(-?\d+)M)?(?:(-?\d+(?:\.\d+)?)S)?)?$/i;

/** The parts can be too large for an interval type, which the caller checks. */
export function parseDuration(text: string): IntervalValue | undefined {
  const match = DURATION.exec(text);
  if (!match) return undefined;
  const amount = (group: number, size: number): Exact => {
    const { unscaled, scale } = parseDecimal(match[group] ?? "") ?? { unscaled: 0, scale: 0 };
    return truncDivExact(multiplyExact(unscaled, match[1] === "-" ? -size : size), powerOfTen(scale));
  };
  return {
    months: Number(addExact(amount(2, 12), amount(3, 1))),
    days: Number(addExact(amount(4, 7), amount(5, 1))),
    micros: addExact(addExact(amount(6, MICROS_PER_HOUR), amount(7, MICROS_PER_MINUTE)), amount(8, 1e6)),
  };
}
