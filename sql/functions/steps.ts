import { SparkError } from "../../errors.js";
import type { Value } from "../types/value.js";
import type { CallSite } from "./definition.js";

/** The value of the argument at `position` if that is a literal, and otherwise `undefined`. */
export function literalAt({ args }: Pick<CallSite, "args">, position: number): Value | undefined {
  const arg = args.at(position);
  return arg?.kind === "literal" ? arg.value : undefined;
}

/** The `try_` form of a step. */
export function nullOnFailure<Args extends unknown[]>(step: (...args: Args) => Value): (...args: Args) => Value {
  return (...args) => {
    try {
      return step(...args);
    } catch (error) {
      if (error instanceof SparkError) return null;
      throw error;
    }
  };
}

/** Compiles a pattern only when it differs from the row before, so a literal is compiled once, by the first row. */
export function rememberLast<Key, Result>(compile: (key: Key) => Result): (key: Key) => Result {
  let last: { key: Key; result: Result } | undefined;
  return (key) => {
    if (last === undefined || last.key !== key) last = { key, result: compile(key) };
    return last.result;
  };
}
