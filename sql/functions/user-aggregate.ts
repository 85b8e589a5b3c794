import { deserialize, serialize } from "node:v8";
import type { Aggregator } from "../plan/expr.js";
import { BINARY } from "../types/data-type.js";
import { fromUser, toUser } from "../types/user-value.js";
import type { Value } from "../types/value.js";
import type { Accumulator, CallSite } from "./definition.js";

/** The name of every resolved call of a user's aggregate. No function of the registry can have it. */
export const USER_AGGREGATE = "user aggregate";

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** Copying loses an object's class, so a copy gets that of its model. */
function withClassOf(model: unknown, copy: unknown): unknown {
  if (!isObject(model) || !isObject(copy)) return copy;
  const prototype = Object.getPrototypeOf(model) as object | null;
  return Object.getPrototypeOf(copy) === prototype ? copy : Object.setPrototypeOf(copy, prototype);
}

function copyOf(state: unknown): unknown {
  return isObject(state) ? withClassOf(state, structuredClone(state)) : state;
}

export function userAccumulator({ steps, userValues }: Aggregator, { args, type, settings }: CallSite): Accumulator {
  const { zero, reduce, merge, finish } = steps;
  const initial = typeof zero === "function" ? (zero as () => unknown) : (): unknown => copyOf(zero);
  const converters = args.map((arg) => toUser(arg.type, userValues));
  const [convert] = converters;
  const result = fromUser(type, settings);
  let model: unknown;
  return {
    stateType: BINARY,
    initial,
    update:
      converters.length === 1
        ? (state, value: Value) => reduce(state, convert(value))
        : (state, ...values: Value[]) => reduce(state, ...values.map((value, i) => converters[i](value))),
    // The user's step may change or keep either state, while a window uses the later one again.
    merge: (state, later) => merge(state, copyOf(later)),
    finish: (state) => result(finish(state)),
    save: (state) => serialize(state),
    load: (saved) => withClassOf((model ??= initial()), deserialize(saved as Uint8Array)),
  };
}
