import { type Position, unsupported } from "../../../errors.js";
import type { Term } from "../../plan/unresolved-expr.js";
import { decimalType, DOUBLE, TIMESTAMP } from "../../types/data-type.js";
import type { Translation } from "../dialect.js";
import {
  call,
  cast,
  COMMON_FUNCTIONS,
  constantText,
  each,
  int,
  overRows,
  sameAs,
  takes,
  text,
  textOf,
} from "../terms/build.js";

export function asText(term: Term): Term {
  return textOf(term) === undefined ? call("postgresql_text", term) : term;
}

/** `concat` and its kin write a boolean as t or f. */
function asOutput(term: Term): Term {
  return call("postgresql_text", term, text("t"), text("f"));
}

export function power(base: Term, exponent: Term): Term {
  return call("expect_finite", call("power", base, exponent));
}

function logarithm(name: string, value: Term): Term {
  return call(name, call("expect_positive", value));
}

const FIELDS = new Map<string, (source: Term) => Term>([
  ...each("year quarter month day hour minute", (name) => (source: Term) => call(name, source)),
  ["week", (source) => call("weekofyear", source)],
  ["doy", (source) => call("dayofyear", source)],
  ["dow", (source) => call("-", call("dayofweek", source), int(1))],
  ["isodow", (source) => call("+", call("weekday", source), int(1))],
  ["isoyear", (source) => call("extract", text("yearofweek"), source)],
  ["second", (source) => call("extract", text("second"), source)],
  ["epoch", (source) => call("postgresql_epoch", source)],
]);

function field([name, source]: readonly Term[], at: Position): Term {
  const written = constantText(name, "A field of a date", at).toLowerCase();
  const read = FIELDS.get(written);
  if (!read) throw unsupported(`The field ${written} of a date`, at);
  const value = read(source);
  return written === "second" || written === "epoch" ? value : cast(value, decimalType(10, 0));
}

function truncated([unit, source]: readonly Term[], at: Position): Term {
  const name = constantText(unit, "A unit of date_trunc", at);
  if (!/^(year|quarter|month|week|day|hour|minute|second)$/i.test(name)) throw unsupported(`The unit ${name}`, at);
  return call("postgresql_date_trunc", unit, source);
}

const PICTURE_PARTS: Readonly<Record<string, string>> = {
  YYYY: "yyyy",
  YY: "yy",
  MM: "MM",
  Mon: "MMM",
  DDD: "DDD",
  DD: "dd",
  Dy: "EEE",
  HH24: "HH",
  HH12: "hh",
  HH: "hh",
  MI: "mm",
  SS: "ss",
  MS: "SSS",
  US: "SSSSSS",
  AM: "a",
  PM: "a",
};
const PICTURE_PART = new RegExp(`SSSS|${Object.keys(PICTURE_PARTS).join("|")}|[^-/:., ]`, "g");

function formatted([value, picture]: readonly Term[], at: Position): Term {
  const written = constantText(picture, "A format", at);
  const pattern = written.replace(PICTURE_PART, (part, offset: number) => {
    // Two parts that touch must not run together into a longer one.
    const follower = written.slice(offset + part.length);
    if (part in PICTURE_PARTS && !follower.startsWith(part)) return PICTURE_PARTS[part];
    throw unsupported(`The format '${written}' of to_char`, at);
  });
  return call("format_moment", value, text(pattern));
}

function trimming(name: string): Translation {
  return takes([1, 2], (args) => call(name === "btrim" ? "trim" : name, ...args.toReversed()));
}

export const FUNCTIONS = new Map<string, Translation>([
  ...COMMON_FUNCTIONS,
  ...each("count bool_and bool_or every stddev stddev_pop stddev_samp variance var_pop var_samp", (name) =>
    overRows(name, 1),
  ),
  ["sum", overRows("sum", 1, (arg) => call("postgresql_summand", arg))],
  ["avg", overRows("avg", 1, (arg) => call("with_places", arg, int(12)))],
  ["string_agg", overRows("listagg", 2)],
  ["percentile_cont", overRows("percentile_cont", 1)],
  ["grouping", sameAs("grouping", 1)],

  ["coalesce", sameAs("coalesce", [1, Infinity])],
  ...each("greatest least", (name) => sameAs(name, [2, Infinity])),
  ["nullif", sameAs("nullif", 2)],

  ...each("abs cbrt sin cos tan atan degrees radians", (name) => sameAs(name, 1)),
  ...each("sqrt exp asin acos", (name) => takes(1, ([x]) => call("expect_finite", call(name, x)))),
  ["atan2", sameAs("atan2", 2)],
  ...each("power pow", () => takes(2, ([base, exponent]) => power(base, exponent))),
  ["ln", takes(1, ([x]) => logarithm("ln", x))],
  ["log10", takes(1, ([x]) => logarithm("log10", x))],
  ["log", takes([1, 2], ([a, b]) => (b ? call("/", logarithm("ln", b), logarithm("ln", a)) : logarithm("log10", a)))],
  ["sign", sameAs("sign", 1)],
  ...each("round trunc", (name) => takes([1, 2], (args) => call("postgresql_rounding", text(name), ...args))),
  ...each("floor ceil", (name) => takes(1, ([x]) => call("postgresql_rounding", text(name), x))),
  ["ceiling", takes(1, ([x]) => call("postgresql_rounding", text("ceil"), x))],
  ["mod", takes(2, (args) => call("postgresql_arithmetic", text("%"), ...args))],
  ["div", takes(2, (args) => cast(call("div", ...args), decimalType(19, 0)))],
  ["random", sameAs("rand", 0)],

  ...each("length char_length character_length octet_length reverse md5 ascii", (name) => sameAs(name, 1)),
  ...each("lower upper", (name) => sameAs(`${name}_letters`, 1)),
  ["initcap", sameAs("postgresql_initcap", 1)],
  ["concat", takes([1, Infinity], (args) => call("concat_ws", text(""), ...args.map(asOutput)))],
  ["concat_ws", sameAs("concat_ws", [2, Infinity], asOutput)],
  ...each("substring substr", () => sameAs("postgresql_substring", [2, 3])),
  ...each("left right", (name) => sameAs(`postgresql_${name}`, 2)),
  ...each("lpad rpad", (name) => sameAs(name, [2, 3])),
  ...each("btrim ltrim rtrim", trimming),
  ["position", sameAs("locate", 2)],
  ["strpos", sameAs("instr", 2)],
  ["starts_with", sameAs("startswith", 2)],
  ["repeat", sameAs("repeat", 2)],
  ...each("replace translate split_part", (name) => sameAs(name, 3)),

  ...each("now current_timestamp", () => sameAs("current_timestamp", 0)),
  ["localtimestamp", sameAs("localtimestamp", 0)],
  ["date", sameAs("date", 1)],
  ["make_date", sameAs("make_date", 3)],
  ["to_timestamp", takes(1, ([seconds]) => cast(cast(seconds, decimalType(20, 6)), TIMESTAMP))],
  ["extract", takes(2, field)],
  ["date_part", takes(2, (args, at) => cast(field(args, at), DOUBLE))],
  ["date_trunc", takes(2, truncated)],
  ["to_char", takes(2, formatted)],
]);
