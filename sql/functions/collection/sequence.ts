import { SparkError } from "../../../errors.js";
import { daysOfMicros, MICROS_PER_DAY, microsOf } from "../../types/calendar.js";
import { arrayType, type DataType, isIntegral } from "../../types/data-type.js";
import { addExact, multiplyExact, subtractExact, truncDivExact } from "../../types/exact.js";
import { isDatetime } from "../../types/families.js";
import type { Exact, IntervalValue } from "../../types/value.js";
import type { Zone } from "../../types/zone.js";
import { spanReader } from "../arithmetic/temporal-steps.js";
import { isInterval } from "../arithmetic/temporal-types.js";
import { commonType } from "../coerce.js";
import { clockOf, shiftTimestamp } from "../datetime/clock.js";
import { type CallSite, scalar, type TypeRule } from "../definition.js";
import { mismatch } from "../type-errors.js";
import { expectArity } from "../type-rules.js";
import { checkLength } from "./arguments.js";

const ofBoundsAndStep: TypeRule = (args, context) => {
  expectArity(args, context, 2, 3);
  const interval = args.length === 3 && isInterval(args[2].type) ? args[2].type : undefined;
  const wrongTypes = (): SparkError =>
    mismatch("SEQUENCE_WRONG_INPUT_TYPES", "it takes integers, or dates or timestamps and an interval", context);
  let type: DataType;
  try {
    type = commonType(interval ? args.slice(0, 2) : args, context);
  } catch {
    throw wrongTypes();
  }
  const fits = isDatetime(type) ? args.length === 2 || interval : isIntegral(type) && !interval;
  if (!fits) throw wrongTypes();
  return { parameters: [type, type, interval ?? type], returns: arrayType(type, false) };
};

function lengthOf(start: Exact, stop: Exact, step: Exact): Exact {
  if (start === stop) return 1;
  if (step !== 0 && step > 0 === stop > start) return addExact(truncDivExact(subtractExact(stop, start), step), 1);
  const detail = "The step of `sequence` must lead from its start to its stop, but it is zero or has the other sign.";
  throw new SparkError("ILLEGAL_SEQUENCE_BOUNDARIES", detail);
}

function evenSteps(start: Exact, stop: Exact, step: Exact = start <= stop ? 1 : -1): Exact[] {
  const length = checkLength(lengthOf(start, stop, step), "sequence");
  const values: Exact[] = [];
  for (let value = start; values.length < length; value = addExact(value, step)) values.push(value);
  return values;
}

const SHORTEST_MONTH = 28;

/** Each element is counted from the start, so a short month does not pull the later ones back. */
function calendarSteps(start: Exact, stop: Exact, { months, days, micros }: IntervalValue, clock: Zone): Exact[] {
  const roughStep = addExact(microsOf(months * SHORTEST_MONTH + days), micros);
  checkLength(lengthOf(start, stop, roughStep), "sequence");
  if (start === stop) return [start];
  const values: Exact[] = [];
  for (let value = start; roughStep > 0 ? value <= stop : value >= stop; ) {
    const count = checkLength(values.push(value), "sequence");
    value = addExact(shiftTimestamp(start, count * months, count * days, clock), multiplyExact(count, micros));
  }
  return values;
}

function datetimeSteps({ args, settings }: CallSite): (start: Exact, stop: Exact, step?: never) => Exact[] {
  const { type } = args[0];
  const clock = clockOf(type, settings);
  const read = args.length === 3 ? spanReader(args[2].type, 1) : undefined;
  return (start, stop, step) => {
    const span = read?.(step as never) ?? { months: 0, days: start <= stop ? 1 : -1, micros: 0 };
    const isBelowDay = span.months === 0 && span.days === 0;
    if (type.kind !== "date") {
      return isBelowDay ? evenSteps(start, stop, span.micros) : calendarSteps(start, stop, span, clock);
    }
    if (isBelowDay) {
      throw new SparkError("ILLEGAL_SEQUENCE_BOUNDARIES", "The step of a `sequence` of dates must be a day or more.");
    }
    if (span.months === 0 && span.micros === 0) return evenSteps(start, stop, span.days);
    const [from, to] = [start, stop].map((date) => clock.toInstant(multiplyExact(date, MICROS_PER_DAY)));
    return calendarSteps(from, to, span, clock).map((instant) => daysOfMicros(clock.toLocal(instant)));
  };
}

export const sequence = scalar({
  summary: "The integers, dates or timestamps from a start to a stop, by default 1 or a day apart.",
  signature: ofBoundsAndStep,
  prepare: (site) => (isDatetime(site.args[0].type) ? datetimeSteps(site) : evenSteps),
  example: ["sequence(10, 1, -4)", "[10, 6, 2]"],
});
