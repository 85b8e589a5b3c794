import { internalError } from "../../errors.js";
import type { Call } from "../plan/expr.js";
import type { Value, ValueSettings } from "../types/value.js";
import type { ScalarFunction } from "./definition.js";
import { findFunction } from "./registry.js";

/** What a step receives: a value, or a function for a lambda. */
export type Argument = Value | ((...values: Value[]) => Value);

export function scalarOf({ name }: Call): ScalarFunction {
  const definition = findFunction(name);
  if (definition?.kind !== "scalar") throw internalError(`The plan calls ${name}, which is not a scalar function`);
  return definition;
}

/** The bare step of a call. Unless the function `takesNulls`, the caller must not pass it a null. */
export function bindScalar(call: Call, settings: ValueSettings, partition: number): (...values: Argument[]) => Value {
  const { evaluate, prepare } = scalarOf(call);
  const step = evaluate ?? prepare?.({ args: call.args, type: call.type, settings, partition });
  if (!step) throw internalError(`The function ${call.name} has no step`);
  return step as (...values: Argument[]) => Value;
}
