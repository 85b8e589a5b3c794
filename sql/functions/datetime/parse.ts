import { SparkError } from "../../../errors.js";
import { literal } from "../../plan/build.js";
import type { Expr } from "../../plan/expr.js";
import { MICROS_PER_SECOND } from "../../types/calendar.js";
import {
  BIGINT,
  BOOLEAN,
  DATE,
  type DataType,
  isNumeric,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from "../../types/data-type.js";
import { fitsInt64, truncDivExact } from "../../types/exact.js";
import { isDatetime } from "../../types/families.js";
import { compilePattern } from "../../types/pattern.js";
import type { Exact } from "../../types/value.js";
import { zoneOf } from "../../types/zone.js";
import { ansiAdvice } from "../arithmetic/overflow.js";
import { castTo, explicitCast } from "../coerce.js";
import { type CallContext, type CallSite, type Macro, macro, scalar } from "../definition.js";
import { rememberLast } from "../steps.js";
import { acceptedType, expectArity, overloads } from "../type-rules.js";
import { DEFAULT_PATTERN } from "./format.js";

function patternReader({ type, settings }: CallSite): (text: string, pattern: string, strict: boolean) => Exact | null {
  const zone = zoneOf(settings.timeZone);
  const compile = rememberLast((pattern: string) => compilePattern(pattern, { parsing: true }));
  const isLocal = type.kind === "timestamp_ntz";
  return (text, pattern, strict) => {
    const compiled = compile(pattern);
    const micros = isLocal ? compiled.parse(text)?.localMicros : compiled.parseInstant(text, zone);
    if (micros !== undefined && fitsInt64(micros)) return micros;
    if (!strict) return null;
    const detail = `'${text}' does not match the pattern '${pattern}'. ${ansiAdvice("try_to_timestamp")}`;
    throw new SparkError("CANNOT_PARSE_TIMESTAMP", detail);
  };
}

export const parse_timestamp = scalar({
  summary: "Reads a timestamp in a datetime pattern. The last argument makes bad text an error.",
  signature: [[STRING, STRING, BOOLEAN], TIMESTAMP],
  givesNull: true,
  prepare: patternReader,
  example: ["to_date('2024, day 61', \"yyyy, 'day' D\")", "2024-03-01"],
});

export const parse_timestamp_ntz = scalar({
  summary: "As `parse_timestamp`, for a wall-clock time.",
  signature: [[STRING, STRING, BOOLEAN], TIMESTAMP_NTZ],
  givesNull: true,
  prepare: patternReader,
  example: ["to_timestamp_ntz('2024 17', 'yyyy HH')", "2024-01-01 17:00:00"],
});

function textOrDatetime(args: readonly Expr[], context: CallContext): Expr {
  return castTo(args[0], acceptedType(args, 0, [STRING, DATE, TIMESTAMP, TIMESTAMP_NTZ], context), context.settings);
}

function reading(target: DataType, { tries = false } = {}): Macro["expand"] {
  return (args, context) => {
    expectArity(args, context, 1, 2);
    const strict = context.settings.ansi && !tries;
    const mode = strict ? "ansi" : "legacy";
    const countsSeconds = args.length === 1 && target.kind === "timestamp" && isNumeric(args[0].type);
    const input = countsSeconds ? args[0] : textOrDatetime(args, context);
    if (args.length === 1 || isDatetime(input.type)) return explicitCast(input, target, mode, context.at);
    const parser = target.kind === "timestamp_ntz" ? "parse_timestamp_ntz" : "parse_timestamp";
    const parsed = context.call(parser, [input, args[1], literal(strict, BOOLEAN)]);
    return target.kind === "date" ? explicitCast(parsed, target, mode, context.at) : parsed;
  };
}

export const to_date = macro({
  summary: "Reads a date, in a datetime pattern if one is given and otherwise as a cast does.",
  textArguments: [1],
  expand: reading(DATE),
  resultHint: "date?",
  example: ["to_date('09.03.2024', 'dd.MM.yyyy')", "2024-03-09"],
});

export const try_to_date = macro({
  summary: "As `to_date`, but gives null for text that is no date.",
  textArguments: [1],
  expand: reading(DATE, { tries: true }),
  resultHint: "date?",
  example: ["try_to_date('2023-02-29') IS NULL", "true"],
});

export const to_timestamp = macro({
  summary: "Reads a timestamp, in a datetime pattern if one is given and otherwise as a cast does.",
  textArguments: [1],
  expand: reading(TIMESTAMP),
  resultHint: "timestamp?",
  example: ["to_timestamp('9/3/2024 5:45 PM', 'd/M/yyyy h:mm a')", "2024-03-09 17:45:00"],
});

export const try_to_timestamp = macro({
  summary: "As `to_timestamp`, but gives null for text that is no timestamp.",
  expand: reading(TIMESTAMP, { tries: true }),
  resultHint: "timestamp?",
  example: ["try_to_timestamp('noon') IS NULL", "true"],
});

export const to_timestamp_ltz = macro({
  summary: "Reads a timestamp in the session's time zone, as `to_timestamp` does.",
  expand: reading(TIMESTAMP),
  resultHint: "timestamp?",
  example: ["to_timestamp_ltz('2024-03-09')", "2024-03-09 00:00:00"],
});

export const to_timestamp_ntz = macro({
  summary: "Reads a wall-clock time, which has no time zone.",
  expand: reading(TIMESTAMP_NTZ),
  resultHint: "timestamp_ntz?",
  example: ["to_timestamp_ntz('2024-03-09T17:45')", "2024-03-09 17:45:00"],
});

export const whole_seconds = scalar({
  summary: "The seconds since 1970 in a timestamp of either kind, without their fraction.",
  signature: overloads([
    [[TIMESTAMP], BIGINT],
    [[TIMESTAMP_NTZ], BIGINT],
  ]),
  neverFails: true,
  evaluate: (micros: Exact) => truncDivExact(micros, MICROS_PER_SECOND),
  example: ["unix_timestamp(TIMESTAMP '1970-01-01 00:01:30.7Z')", "90"],
});

export const to_unix_timestamp = macro({
  summary: "The seconds since the start of 1970 in UTC of a date, a timestamp, or text in a datetime pattern.",
  expand(args, context) {
    expectArity(args, context, 1, 2);
    const input = textOrDatetime(args, context);
    const pattern = args.at(1) ?? literal(DEFAULT_PATTERN, STRING);
    return context.call("whole_seconds", [
      isDatetime(input.type) ? input : context.call("to_timestamp", [input, pattern]),
    ]);
  },
  resultHint: "int?",
  example: ["to_unix_timestamp('1970-01-02 +00', 'yyyy-MM-dd x')", "86400"],
});

export const unix_timestamp = macro({
  summary: "As `to_unix_timestamp`. With no argument, it gives the time at which the query started.",
  textArguments: [1],
  expand(args, context) {
    expectArity(args, context, 0, 2);
    return context.call("to_unix_timestamp", args.length > 0 ? args : [context.call("current_timestamp", [])]);
  },
  resultHint: "int?",
  example: ["unix_timestamp() = unix_seconds(now())", "true"],
});
