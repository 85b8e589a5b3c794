import { type Position, unsupported } from "../../../errors.js";
import type { Term } from "../../plan/unresolved-expr.js";
import { BIGINT, DATE, DOUBLE, TIMESTAMP_NTZ } from "../../types/data-type.js";
import type { Dialect, InfixOperator, PrefixOperator, TypeName } from "../dialect.js";
import { call, cast, decimalOf, each, int, not, text } from "../terms/build.js";
import { regexMatch } from "../terms/regex.js";
import { FUNCTIONS } from "./functions.js";
import {
  arithmetic,
  asCondition,
  asNumber,
  asText,
  asValue,
  choose,
  compare,
  INTERVAL_CALL,
  intervalParts,
  shifted,
} from "./values.js";

/** As MySQL's grammar has them: BETWEEN, IN and LIKE bind more tightly than `=`, whatever its manual says. */
const POWER = {
  or: 1,
  xor: 2,
  and: 3,
  not: 4,
  compare: 5,
  between: 6,
  like: 7,
  bitOr: 8,
  bitAnd: 9,
  add: 10,
  multiply: 11,
  bitXor: 12,
  sign: 13,
};

function whole(term: Term): Term {
  return cast(call("mysql_whole", term), BIGINT);
}

/** MySQL would wrap a negative number around to one that no integer type here can hold. */
function unsigned(term: Term): Term {
  return call("expect_unsigned", whole(term));
}

function bitwise(power: number, name: string): InfixOperator {
  return { power, build: (left, right) => call(name, unsigned(left), unsigned(right)) };
}

function additive(operator: string): InfixOperator {
  const build = (left: Term, right: Term): Term => {
    const [before, after] = [intervalParts(left), intervalParts(right)];
    if (after) return shifted(left, after, operator === "-");
    return before && operator === "+" ? shifted(right, before, false) : arithmetic(operator, left, right);
  };
  return { power: POWER.add, build };
}

function multiplicative(operator: string): InfixOperator {
  return { power: POWER.multiply, build: (left, right) => arithmetic(operator, left, right) };
}

function comparison(operator: string): InfixOperator {
  return { power: POWER.compare, build: (left, right) => compare(operator, [left, right]) };
}

function matches(left: Term, right: Term, at: Position): Term {
  return regexMatch(asText(left), right, "mysql", "", at);
}

const INFIX = new Map<string, InfixOperator>([
  ...each("OR ||", (): InfixOperator => ({ power: POWER.or, build: "or" })),
  ...each("AND &&", (): InfixOperator => ({ power: POWER.and, build: "and" })),
  ["XOR", { power: POWER.xor, build: (left, right) => compare("!=", [asCondition(left), asCondition(right)]) }],
  ...each("= != <> < <= > >= <=>", (key) => comparison(key === "<>" ? "!=" : key)),
  ...["REGEXP", "RLIKE"].flatMap((key): [string, InfixOperator][] => [
    [key, { power: POWER.like, build: matches }],
    [`NOT ${key}`, { power: POWER.like, build: (left, right, at) => not(matches(left, right, at)) }],
  ]),
  ["|", bitwise(POWER.bitOr, "|")],
  ["&", bitwise(POWER.bitAnd, "&")],
  ["^", bitwise(POWER.bitXor, "^")],
  ...each("+ -", additive),
  ...each("* / %", multiplicative),
  ["MOD", multiplicative("%")],
  ["DIV", multiplicative("div")],
]);

const PREFIX = new Map<string, PrefixOperator>([
  ["NOT", { power: POWER.not, build: (operand) => not(asCondition(operand)) }],
  ["!", { power: POWER.sign, build: (operand) => not(asCondition(operand)) }],
  ["-", { power: POWER.sign, build: (operand) => call("mysql_keeping_digits", text("negative"), operand) }],
  ["+", { power: POWER.sign, build: (operand) => operand }],
]);

function castTo(input: Term, type: TypeName): Term {
  const { name, sizes, at } = type;
  if (name === "DECIMAL") return cast(call("mysql_exact", input), decimalOf(type));
  if (name === "CHAR") return sizes.length > 0 ? call("left", asText(input), int(sizes[0])) : asText(input);
  if (name === "DATETIME" && sizes[0] === 6) return cast(call("mysql_moment", input), TIMESTAMP_NTZ);
  if (sizes.length === 0) {
    if (/^(SIGNED|INTEGER$|INT$)/.test(name)) return whole(input);
    if (name.startsWith("UNSIGNED")) return unsigned(input);
    if (name === "DOUBLE") return cast(call("mysql_all_digits", asNumber(input)), DOUBLE);
    if (name === "DATE") return cast(call("mysql_moment", input), DATE);
    if (name === "DATETIME") return call("mysql_whole_seconds", call("mysql_moment", input));
  }
  throw unsupported(`The type ${name}${sizes.length > 0 ? `(${sizes.join(", ")})` : ""}`, at);
}

export const mysql: Dialect = {
  name: "mysql",
  infix: INFIX,
  prefix: PREFIX,
  powers: { is: POWER.compare, between: POWER.between, in: POWER.like, like: POWER.like },
  functions: FUNCTIONS,
  nullsAreLeast: true,
  condition: asCondition,
  value: asValue,
  choose,
  compare,
  among: (input, list) => ({ kind: "call", name: "mysql_in", args: [input, ...list] }),
  text: asText,
  cast: castTo,
  interval: (amount, unit = "", at) => ({ ...call(INTERVAL_CALL, amount, text(unit)), at }),
};
