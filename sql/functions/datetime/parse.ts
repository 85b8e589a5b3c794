import { SparkError } from "../../../errors.js";
import { DATE, STRING, TIMESTAMP, TIMESTAMP_NTZ } from "../../types/data-type.js";
import { isDatetime } from "../../types/families.js";
import { compilePattern } from "../../types/pattern.js";
import { zoneOf } from "../../types/zone.js";
import { ansiAdvice, modeOf } from "../arithmetic/overflow.js";
import { castTo, explicitCast } from "../coerce.js";
import { macro, scalar } from "../definition.js";
import { rememberLast } from "../steps.js";
import { acceptedType, expectArity } from "../type-rules.js";

export const parse_timestamp = scalar({
  summary: "Reads a timestamp in a datetime pattern.",
  signature: [[STRING, STRING], TIMESTAMP],
  givesNull: true,
  prepare({ settings }) {
    const zone = zoneOf(settings.timeZone);
    const compile = rememberLast((pattern: string) => compilePattern(pattern, { parsing: true }));
    return (text, pattern) => {
      const micros = compile(pattern).parseInstant(text, zone);
      if (micros !== undefined || !settings.ansi) return micros ?? null;
      const detail = `'${text}' does not match the pattern '${pattern}'. ${ansiAdvice("try_to_timestamp")}`;
      throw new SparkError("CANNOT_PARSE_TIMESTAMP", detail);
    };
  },
  example: ["to_date('2024, day 61', \"yyyy, 'day' D\")", "2024-03-01"],
});

export const to_date = macro({
  summary: "Reads a date, in a datetime pattern if one is given and otherwise as a cast does.",
  textArguments: [1],
  expand(args, context) {
    expectArity(args, context, 1, 2);
    const { settings, at } = context;
    const type = acceptedType(args, 0, [STRING, DATE, TIMESTAMP, TIMESTAMP_NTZ], context);
    const input = castTo(args[0], type, settings);
    const value = args.length === 1 || isDatetime(type) ? input : context.call("parse_timestamp", [input, args[1]]);
    return explicitCast(value, DATE, modeOf(settings), at);
  },
  example: ["to_date('09.03.2024', 'dd.MM.yyyy')", "2024-03-09"],
});
