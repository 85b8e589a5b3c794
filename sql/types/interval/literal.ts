/** The three ways in which SQL writes an interval. Each throws Spark's error for a bad one. */
import { type Position, SparkError } from "../../../errors.js";
import { microsOf } from "../calendar.js";
import { YEAR_MONTH } from "../data-type.js";
import { addExact, fitsInt64 } from "../exact.js";
import { DAY_TIME_UNITS } from "../families.js";
import type { Exact } from "../value.js";
import { type MultiUnitInterval, readMultiUnit } from "./multi-unit.js";
import { IntervalProblem } from "./problem.js";
import { readQualified } from "./qualified.js";
import { type AnsiIntervalType, dayTimeSpanning, yearMonthSpanning } from "./units.js";

export interface IntervalLiteral {
  readonly type: AnsiIntervalType;
  readonly value: Exact;
}

/** `INTERVAL '1 day 2 hours'`, from the text between the quotes. */
export function intervalLiteral(text: string, at?: Position): IntervalLiteral {
  const read = readMultiUnit(text);
  if (read instanceof IntervalProblem) {
    throw new SparkError("INVALID_TYPED_LITERAL", read.toError(text).detail, { at });
  }
  return typed(read, text, at);
}

/**
 * `INTERVAL 1 DAY -'2' HOURS`, from each amount and unit. A sign outside the quotes goes before the amount: `--2` is 2.
 */
export function multiUnitInterval(
  parts: readonly { readonly amount: string; readonly unit: string }[],
  at?: Position,
): IntervalLiteral {
  const lettered = parts.find(({ amount }) => /[a-z]/i.test(amount));
  if (lettered) {
    const detail = `The amount before an interval's unit must be a number, not '${lettered.amount}'.`;
    throw new SparkError("_LEGACY_ERROR_TEMP_0026", detail, { at });
  }
  const text = parts.map(({ amount, unit }) => `${amount.replace(/^--|^\+(?=[+-])/, "")} ${unit}`).join(" ");
  const read = readMultiUnit(text);
  if (read instanceof IntervalProblem) throw read.toError(text, at);
  return typed(read, text, at);
}

/** `INTERVAL -'1-2' YEAR TO MONTH`, from the text between the quotes and the two units in any case. */
export function qualifiedInterval(
  text: string,
  from: string,
  to: string,
  { negated = false, at }: { readonly negated?: boolean; readonly at?: Position | undefined } = {},
): IntervalLiteral {
  const type = qualifiedType(from.toLowerCase(), to.toLowerCase());
  if (!type) {
    const detail = `There is no interval from ${from} to ${to}. Use YEAR TO MONTH, or two of DAY, HOUR, MINUTE and SECOND in that order.`;
    throw new SparkError("INVALID_INTERVAL_FORMAT.UNSUPPORTED_FROM_TO_EXPRESSION", detail, { at });
  }
  const value = readQualified(text, type, negated);
  if (value instanceof IntervalProblem) throw value.toError(text, at);
  return { type, value };
}

function qualifiedType(from: string, to: string): AnsiIntervalType | undefined {
  if (from === "year" && to === "month") return YEAR_MONTH;
  const first = DAY_TIME_UNITS.findIndex((unit) => unit === from);
  const last = DAY_TIME_UNITS.findIndex((unit) => unit === to);
  return first >= 0 && first < last ? dayTimeSpanning([from, to]) : undefined;
}

function typed({ value, fields }: MultiUnitInterval, text: string, at: Position | undefined): IntervalLiteral {
  const monthly = fields.filter((unit) => unit === "year" || unit === "month").length;
  if (monthly === fields.length) return { type: yearMonthSpanning(fields), value: value.months };
  if (monthly > 0) {
    const detail = `The interval '${text}' mixes year-month and day-time units. Add two intervals in turn, or use make_interval.`;
    throw new SparkError("_LEGACY_ERROR_TEMP_0029", detail, { at });
  }
  const micros = addExact(microsOf(value.days), value.micros);
  if (!fitsInt64(micros)) {
    const detail = `The interval '${text}' is longer than the 106,751,991 days that a day-time interval holds.`;
    throw new SparkError("INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION", detail, { at });
  }
  return { type: dayTimeSpanning(fields), value: micros };
}
