import { internalError } from "../../errors.js";
import type { AggregateCall, WindowCall } from "../plan/expr.js";
import type { ValueSettings } from "../types/value.js";
import type { Accumulator } from "./definition.js";
import { findFunction } from "./registry.js";
import { userAccumulator } from "./user-aggregate.js";

export interface BoundAggregate {
  readonly accumulator: Accumulator;
  readonly takesNulls: boolean;
}

/** The accumulator of a resolved call, of the registry's function or of the user's own. */
export function bindAggregate(
  call: AggregateCall | WindowCall,
  settings: ValueSettings,
  partition = 0,
): BoundAggregate {
  const { name, args, type, user } = call;
  const site = { args, type, settings, partition };
  if (user) return { accumulator: userAccumulator(user, site), takesNulls: true };
  const definition = findFunction(name);
  if (definition?.kind !== "aggregate") throw internalError(`${name} is not an aggregate function`);
  return { accumulator: definition.prepare(site), takesNulls: definition.takesNulls ?? false };
}
