import * as catalog from "../../sql/functions/catalog.js";
import type { Documented } from "../../sql/functions/definition.js";
import type { CallTerm, Term } from "../../sql/plan/unresolved-expr.js";
import type { CatalogFunctions } from "../typing/function.js";
import { isPlainObject } from "./arguments.js";
import { Column } from "./column.js";
import { columnTerm, operandTerm, selectorTerm, unaliased } from "./terms.js";

type Traits = Pick<Documented, "textArguments" | "reversedArguments">;

/** Their arguments' aliases name the fields of the result. */
const KEEPS_ALIASES = new Set(["struct", "arrays_zip"]);

let lambdaParameters = 0;

/** Calls a JavaScript function once, on columns that stand for the lambda's parameters. */
function lambdaTerm(body: (...parameters: Column[]) => unknown): Term {
  const parameters = Array.from(
    { length: Math.max(body.length, 1) },
    (_, i) => `${"xyz"[i % 3]}_${++lambdaParameters}`,
  );
  const result = body(...parameters.map((name) => new Column({ kind: "name", parts: [name] })));
  return { kind: "lambda", parameters, body: unaliased(columnTerm(result, "What a lambda returns")) };
}

function argumentTerm(given: unknown, isText: boolean): Term {
  if (typeof given === "function") return lambdaTerm(given as (...parameters: Column[]) => unknown);
  return typeof given === "string" && !isText ? selectorTerm(given) : operandTerm(given);
}

/** A trailing object holds what PySpark takes by keyword. */
function withKeywords(call: CallTerm, keywords: Record<string, unknown>): CallTerm {
  const { ignorenulls, ignoreNulls = ignorenulls, ...others } = keywords;
  const named = Object.entries(others).map(
    ([name, value]): Term => ({ kind: "namedArgument", name, value: operandTerm(value) }),
  );
  return { ...call, args: [...call.args, ...named], ...(ignoreNulls === true && { ignoreNulls }) };
}

export function callTerm(name: string, given: readonly unknown[], traits: Traits = {}): CallTerm {
  const stated = given.slice(0, given.findLastIndex((one) => one !== undefined) + 1);
  const last = stated.at(-1);
  if (isPlainObject(last)) return withKeywords(callTerm(name, stated.slice(0, -1), traits), last);
  // As in PySpark, the columns of a variadic function may come in one array.
  const positional: readonly unknown[] = stated.length === 1 && Array.isArray(last) ? last : stated;
  const args = positional.map((one, position) => argumentTerm(one, traits.textArguments?.includes(position) === true));
  if (traits.reversedArguments) args.reverse();
  return { kind: "call", name, args: KEEPS_ALIASES.has(name) ? args : args.map(unaliased) };
}

function caller([name, traits]: [string, Traits]): [string, (...args: unknown[]) => Column] {
  return [name, (...args) => new Column(callTerm(name, args, traits))];
}

/** A function on columns for each entry of the SQL catalog. */
export const catalogFunctions = Object.fromEntries(Object.entries(catalog).map(caller)) as unknown as CatalogFunctions;
