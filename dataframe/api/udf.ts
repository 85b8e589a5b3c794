import type { UserFunction } from "../../sql/plan/unresolved-expr.js";
import { STRING } from "../../sql/types/data-type.js";
import type { Selector, UsesOf } from "../typing/argument.js";
import type { Fixed } from "../typing/recipe.js";
import { invalidArgument } from "./arguments.js";
import { Column } from "./column.js";
import { plainType } from "./schema.js";
import { selectorTerm, unaliased } from "./terms.js";
import type { DataType } from "./types.js";

export type Callback = UserFunction["callback"];

/** A JavaScript function that can be called on columns. */
export interface UserDefinedFunction<Result = unknown> {
  <const Args extends readonly Selector[]>(...columns: Args): Column<UsesOf<Args[number]>, Fixed<Result | null>>;
  /** The same function, which the optimizer neither moves nor calls more or less often than the query says. */
  asNondeterministic(): UserDefinedFunction<Result>;
}

const definitions = new WeakMap<object, UserFunction>();

export function userFunctionOf(callback: Callback, returnType: string | DataType | undefined): UserFunction {
  if (typeof callback !== "function") throw invalidArgument("A UDF", "a function", callback);
  const udf = definitions.get(callback) ?? { callback, returns: STRING, deterministic: true };
  return returnType === undefined ? udf : { ...udf, returns: plainType(returnType) };
}

export function udfCaller<Result>(name: string, udf: UserFunction): UserDefinedFunction<Result> {
  const caller = (...columns: readonly Selector[]): Column =>
    new Column({ kind: "call", name, args: columns.map(selectorTerm).map(unaliased), udf });
  caller.asNondeterministic = (): UserDefinedFunction<Result> => udfCaller(name, { ...udf, deterministic: false });
  definitions.set(caller, udf);
  return caller as UserDefinedFunction<Result>;
}
