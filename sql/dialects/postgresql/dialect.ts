import { type Position, unsupported } from "../../../errors.js";
import type { Term } from "../../plan/unresolved-expr.js";
import * as types from "../../types/data-type.js";
import { intervalLiteral } from "../../types/interval.js";
import type { Dialect, InfixOperator, PrefixOperator, TypeName } from "../dialect.js";
import { call, cast, constantText, decimalOf, each, int, not, text } from "../terms/build.js";
import { regexMatch } from "../terms/regex.js";
import { asText, FUNCTIONS, power } from "./functions.js";

/** From "Operator Precedence" in PostgreSQL's manual. */
const POWER = { or: 1, and: 2, not: 3, is: 4, compare: 5, like: 6, other: 7, add: 8, multiply: 9, raise: 10, sign: 11 };

const TYPES = new Map<string, types.DataType>([
  ...each("SMALLINT INT2", () => types.SMALLINT),
  ...each("INTEGER INT INT4", () => types.INT),
  ...each("BIGINT INT8", () => types.BIGINT),
  ...each("REAL FLOAT4", () => types.FLOAT),
  ...each("FLOAT FLOAT8", () => types.DOUBLE),
  ...each("BOOLEAN BOOL", () => types.BOOLEAN),
  ["DOUBLE PRECISION", types.DOUBLE],
  ["DATE", types.DATE],
  ["TIMESTAMP", types.TIMESTAMP_NTZ],
  ["TIMESTAMPTZ", types.TIMESTAMP],
]);

function binary(level: number, name: string): InfixOperator {
  return { power: level, build: (left, right) => call(name, left, right) };
}

function arithmetic(level: number, operator: string): InfixOperator {
  return { power: level, build: (left, right) => call("postgresql_arithmetic", text(operator), left, right) };
}

function matching(operator: string): InfixOperator {
  const build = (left: Term, right: Term, at: Position): Term => {
    const match = regexMatch(left, right, "postgresql", operator.endsWith("*") ? "iu" : "", at);
    return operator.startsWith("!") ? not(match) : match;
  };
  return { power: POWER.other, build };
}

const INFIX = new Map<string, InfixOperator>([
  ["OR", { power: POWER.or, build: "or" }],
  ["AND", { power: POWER.and, build: "and" }],
  ["IS NOT DISTINCT FROM", binary(POWER.is, "<=>")],
  ["IS DISTINCT FROM", { power: POWER.is, build: (left, right) => not(call("<=>", left, right)) }],
  ...each("= != <> < <= > >=", (key) => binary(POWER.compare, key === "<>" ? "!=" : key)),
  ["||", { power: POWER.other, build: (left, right) => call("concat", asText(left), asText(right)) }],
  ...each("~ ~* !~ !~*", matching),
  ...each("& |", (key) => binary(POWER.other, key)),
  ["#", binary(POWER.other, "^")],
  ["<<", binary(POWER.other, "shiftleft")],
  [">>", binary(POWER.other, "shiftright")],
  ...each("+ -", (key) => arithmetic(POWER.add, key)),
  ...each("* / %", (key) => arithmetic(POWER.multiply, key)),
  ["^", { power: POWER.raise, build: power }],
]);

const PREFIX = new Map<string, PrefixOperator>([
  ["NOT", { power: POWER.not, build: not }],
  ["~", { power: POWER.other, build: (operand) => call("~", operand) }],
  ["-", { power: POWER.sign, build: (operand) => call("negative", operand) }],
  ["+", { power: POWER.sign, build: (operand) => call("positive", operand) }],
]);

function interval(amount: Term, unit: string | undefined, at: Position): Term {
  const written = constantText(amount, "An interval", at);
  if (unit && !/^-?\d+$/.test(written)) throw unsupported(`INTERVAL '${written}' ${unit}`, at);
  const spelled = written.replace(/\bmons?\b/i, "months").replace(/\bmins?\b/i, "minutes");
  return { kind: "literal", ...intervalLiteral(`${spelled} ${unit ?? ""}`, at), at };
}

function castTo(input: Term, type: TypeName): Term {
  const { name, sizes, at } = type;
  if (name === "NUMERIC" || name === "DECIMAL") {
    return sizes.length > 0 ? cast(input, decimalOf(type)) : call("postgresql_numeric", input);
  }
  if (name === "TEXT" || name === "VARCHAR" || name === "CHARACTER VARYING") {
    return sizes.length > 0 ? call("left", asText(input), int(sizes[0])) : asText(input);
  }
  if (name === "INTERVAL" && sizes.length === 0) return interval(input, undefined, at);
  const target = sizes.length === 0 ? TYPES.get(name) : undefined;
  if (!target) throw unsupported(`The type ${name}${sizes.length > 0 ? `(${sizes.join(", ")})` : ""}`, at);
  return cast(types.isIntegral(target) ? call("nearest_whole", input) : input, target);
}

export const postgresql: Dialect = {
  name: "postgresql",
  infix: INFIX,
  prefix: PREFIX,
  powers: { is: POWER.is, between: POWER.like, in: POWER.like, like: POWER.like },
  functions: FUNCTIONS,
  nullsAreLeast: false,
  condition: (term) => term,
  value: (term) => term,
  choose: (written, at) => ({ ...written, at }),
  compare: (operator, operands) => call(operator, ...operands),
  among: (input, list) => ({ kind: "in", input, list }),
  text: (term) => term,
  cast: castTo,
  interval,
};
