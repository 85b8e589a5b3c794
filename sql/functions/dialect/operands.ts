import { type SparkError, unsupported } from "../../../errors.js";
import { literal } from "../../plan/build.js";
import type { Expr } from "../../plan/expr.js";
import { type DataType, type DecimalType, decimalType, INT, MAX_PRECISION, typeName } from "../../types/data-type.js";
import { explicitCast } from "../coerce.js";
import type { CallContext } from "../definition.js";
import { skipCodePoints } from "../string/code-points.js";

const INTEGER_DIGITS: Readonly<Record<string, number>> = { tinyint: 3, smallint: 5, int: 10, bigint: 19 };

export function as(expr: Expr, type: DataType): Expr {
  return explicitCast(expr, type, "ansi");
}

export function intLiteral(value: number): Expr {
  return literal(value, INT);
}

/** The text of the literal with which a dialect picks an operator or a unit. */
export function wordOf(expr: Expr | undefined): string {
  return expr?.kind === "literal" && typeof expr.value === "string" ? expr.value : "";
}

/** The decimal type that holds every value of an exact number's type. */
export function exactType(type: DataType): DecimalType | undefined {
  if (type.kind === "decimal") return type;
  return type.kind in INTEGER_DIGITS ? decimalType(INTEGER_DIGITS[type.kind], 0) : undefined;
}

/** Digits before the point give way to those after it, so that a value which does not fit is an error. */
export function boundedDecimal(wholeDigits: number, scale: number): DecimalType {
  return decimalType(Math.min(Math.max(wholeDigits + scale, 1), MAX_PRECISION), Math.min(scale, MAX_PRECISION));
}

export function isMoment({ kind }: DataType): boolean {
  return kind === "date" || kind === "timestamp" || kind === "timestamp_ntz";
}

export function refusal(what: string, { type }: Expr, { at }: CallContext): SparkError {
  return unsupported(`In this dialect, ${what} a value of type ${typeName(type)}`, at);
}

/** The characters from `from` up to `to`, counted from 0. */
export function characters(text: string, from: number, to: number): string {
  const start = skipCodePoints(text, 0, Math.max(from, 0));
  return text.slice(start, skipCodePoints(text, start, Math.max(to - Math.max(from, 0), 0)));
}
