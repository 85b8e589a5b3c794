import { MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND } from "../calendar.js";
import { addExact, exactOfDigits, fitsInt64, multiplyExact, negateExact } from "../exact.js";
import type { Exact, IntervalValue } from "../value.js";
import { IntervalProblem } from "./problem.js";
import type { IntervalUnit } from "./units.js";

interface Unit {
  readonly part: keyof IntervalValue;
  readonly size: number;
  /** The field of an interval type under which it counts. */
  readonly field: IntervalUnit;
}

const UNITS = new Map<string, Unit>([
  ["year", { part: "months", size: 12, field: "year" }],
  ["month", { part: "months", size: 1, field: "month" }],
  ["week", { part: "days", size: 7, field: "day" }],
  ["day", { part: "days", size: 1, field: "day" }],
  ["hour", { part: "micros", size: MICROS_PER_HOUR, field: "hour" }],
  ["minute", { part: "micros", size: MICROS_PER_MINUTE, field: "minute" }],
  ["second", { part: "micros", size: MICROS_PER_SECOND, field: "second" }],
  ["millisecond", { part: "micros", size: 1000, field: "second" }],
  ["microsecond", { part: "micros", size: 1, field: "second" }],
]);

export interface MultiUnitInterval {
  readonly value: IntervalValue;
  readonly fields: readonly IntervalUnit[];
}

/** Reads `1 year -2 days 3.5 seconds`, with or without the word `interval` before it. */
export function parseCalendarInterval(text: string): IntervalValue | undefined {
  const read = readMultiUnit(text);
  return read instanceof IntervalProblem ? undefined : read.value;
}

export function readMultiUnit(text: string): MultiUnitInterval | IntervalProblem {
  const words = text.toLowerCase().match(/[+-]\s*\S*|\S+/g) ?? [];
  const start = words[0] === "interval" ? 1 : 0;
  if (words.length === start) return new IntervalProblem("INPUT_IS_EMPTY", "it is empty");
  if (start === 0 && words[0]?.startsWith("interval")) {
    return new IntervalProblem("INVALID_PREFIX", "put a space after the word interval");
  }
  const totals: Record<keyof IntervalValue, Exact> = { months: 0, days: 0, micros: 0 };
  const fields: IntervalUnit[] = [];
  for (let i = start; i < words.length; i += 2) {
    const term = readTerm(words[i], words.at(i + 1));
    if (term instanceof IntervalProblem) return term;
    const { part, field } = term.unit;
    const total = addExact(totals[part], term.amount);
    if (part === "micros" ? !fitsInt64(total) : total !== (Number(total) | 0)) {
      return new IntervalProblem("ARITHMETIC_EXCEPTION", "it is too long");
    }
    totals[part] = total;
    fields.push(field);
  }
  return { value: { months: Number(totals.months), days: Number(totals.days), micros: totals.micros }, fields };
}

function readTerm(number: string, name: string | undefined): { unit: Unit; amount: Exact } | IntervalProblem {
  if (number === "+" || number === "-") return new IntervalProblem("MISSING_NUMBER", "a number must follow the sign");
  const match = /^([+-]?)\s*(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(number);
  if (!match) {
    return new IntervalProblem(
      /^[\d.+-]/.test(number) ? "INVALID_VALUE" : "UNRECOGNIZED_NUMBER",
      `'${number}' is no number`,
    );
  }
  const [, sign, whole, fraction = ""] = match;
  if (fraction.length > 9) return new IntervalProblem("INVALID_PRECISION", "a fraction has at most nine digits");
  if (name === undefined) return new IntervalProblem("MISSING_UNIT", `a unit must follow '${number}'`);
  const unit = UNITS.get(name.replace(/s$/, ""));
  const micros = Number(fraction.padEnd(6, "0").slice(0, 6));
  if (fraction !== "" && unit?.size !== MICROS_PER_SECOND) {
    return new IntervalProblem("INVALID_FRACTION", "only seconds can have a fraction");
  }
  if (!unit) return new IntervalProblem("INVALID_UNIT", `'${name}' is not one of ${[...UNITS.keys()].join(", ")}`);
  const amount = addExact(multiplyExact(exactOfDigits(whole), unit.size), micros);
  return { unit, amount: sign === "-" ? negateExact(amount) : amount };
}
