import type { Expr } from "../../plan/expr.js";
import { widerType } from "../../types/coercion.js";
import {
  BIGINT,
  DATE,
  DAY_TIME,
  type DataType,
  DOUBLE,
  INT,
  INTERVAL,
  isIntegral,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_MONTH,
} from "../../types/data-type.js";
import { isAnsiInterval, isDatetime } from "../../types/families.js";
import type { CallContext, ResolvedSignature } from "../definition.js";
import { unexpectedType } from "../type-errors.js";
import { acceptedType, numericArgument } from "../type-rules.js";
import type { Operator } from "./number-types.js";

const DAYS: DataType = { kind: "dayTime", from: "day", to: "day" };

export function isInterval(type: DataType): boolean {
  return isAnsiInterval(type) || type.kind === "interval";
}

function isTimestamp({ kind }: DataType): boolean {
  return kind === "timestamp" || kind === "timestamp_ntz";
}

/** Puts the types of the operand at `position` and of the other one in the order of the call. */
function placed(position: number, main: DataType, other: DataType, returns: DataType): ResolvedSignature {
  return { parameters: position === 0 ? [main, other] : [other, main], returns };
}

/** A count of days: an integer of at most 32 bits. */
export function dayCountArgument(args: readonly Expr[], position: number, context: CallContext): DataType {
  const { type } = args[position];
  if (type.kind === "void" || (isIntegral(type) && type.kind !== "bigint")) return INT;
  throw unexpectedType(args, position, "INT, SMALLINT or TINYINT", context);
}

/** The operand at `position` moved by the other, which is an interval or a count of days. */
function shifted(args: readonly Expr[], position: number, context: CallContext): ResolvedSignature | undefined {
  const point = args[position].type;
  const span = args[1 - position].type;
  if (span.kind === "void" && isDatetime(point)) {
    const taken = point.kind === "date" ? TIMESTAMP : point;
    return placed(position, taken, DAY_TIME, taken);
  }
  if (point.kind === "date") {
    if (span.kind === "dayTime" && span.to !== "day") return placed(position, TIMESTAMP, span, TIMESTAMP);
    return placed(position, DATE, isInterval(span) ? span : dayCountArgument(args, 1 - position, context), DATE);
  }
  if (span.kind === "yearMonth") return isTimestamp(point) ? placed(position, point, span, point) : undefined;
  if (!isInterval(span)) return undefined;
  const taken = acceptedType(args, position, [TIMESTAMP, TIMESTAMP_NTZ], context);
  return placed(position, taken, span, point.kind === "void" ? taken : point);
}

/** Which operand of a sum is the point in time. */
function movedOperand([left, right]: readonly Expr[]): number {
  if (left.type.kind === "date") return 0;
  if (right.type.kind === "date") return 1;
  return isTimestamp(left.type) || right.type.kind === "dayTime" || right.type.kind === "interval" ? 0 : 1;
}

function difference(args: readonly Expr[], context: CallContext): ResolvedSignature | undefined {
  const [left, right] = args.map((arg) => arg.type);
  if (isInterval(right)) return undefined;
  const { ansi } = context.settings;
  if (isTimestamp(left) || isTimestamp(right)) {
    const text = args.findIndex((arg) => arg.type.kind === "string");
    if (text >= 0 && !ansi) throw unexpectedType(args, text, "TIMESTAMP", context);
    const type = left.kind === "timestamp" || right.kind === "timestamp" ? TIMESTAMP : TIMESTAMP_NTZ;
    return { parameters: args.map((_, i) => acceptedType(args, i, [type], context)), returns: DAY_TIME };
  }
  const readsAsDate = left.kind === "date" && (right.kind === "void" || (right.kind === "string" && ansi));
  if (right.kind !== "date" && !readsAsDate) return undefined;
  return { parameters: args.map((_, i) => acceptedType(args, i, [DATE], context)), returns: DAYS };
}

/** Two intervals of one kind. An untyped null takes the other's type. */
function intervalPair(args: readonly Expr[], context: CallContext): DataType | undefined {
  const [left, right] = args.map((arg) => arg.type);
  const type = widerType(left, right, context.settings.ansi, { strings: false });
  return type && isInterval(type) ? type : undefined;
}

function scaled(args: readonly Expr[], position: number, context: CallContext): ResolvedSignature | undefined {
  const span = args[position].type;
  if (!isInterval(span)) return undefined;
  const factor = numericArgument(args, 1 - position, context);
  if (span.kind === "interval") return { ...placed(position, INTERVAL, DOUBLE, INTERVAL), nullable: true };
  return placed(position, span, factor, span.kind === "yearMonth" ? YEAR_MONTH : DAY_TIME);
}

/** The signature of an operator on dates, timestamps or intervals, or `undefined` if it has none for these operands. */
export function temporalSignature(
  operator: Operator,
  args: readonly Expr[],
  context: CallContext,
): ResolvedSignature | undefined {
  if (!args.some(({ type }) => isInterval(type) || isDatetime(type))) return undefined;
  const pair = intervalPair(args, context);
  const ofIntervals = pair && { parameters: [pair, pair], returns: pair };
  switch (operator) {
    case "+":
      return ofIntervals ?? shifted(args, movedOperand(args), context);
    case "-":
      return ofIntervals ?? difference(args, context) ?? shifted(args, 0, context);
    case "*":
      return scaled(args, 0, context) ?? scaled(args, 1, context);
    case "/":
      return scaled(args, 0, context);
    case "div":
      return pair && isAnsiInterval(pair) ? { parameters: [pair, pair], returns: BIGINT, nullable: true } : undefined;
    default:
      return undefined;
  }
}
