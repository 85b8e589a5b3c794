import { comparatorOf } from "../../types/compare.js";
import type { Value } from "../../types/value.js";
import { commonType } from "../coerce.js";
import { type CallSite, scalar, type TypeRule } from "../definition.js";
import { expectArity, expectOrderable } from "../type-rules.js";

const ofOneOrderedType: TypeRule = (args, context) => {
  expectArity(args, context, 2, Infinity);
  const type = commonType(args, context, { strings: false });
  expectOrderable(type, context);
  return { parameters: args.map(() => type), returns: type, nullable: args.every((arg) => arg.nullable) };
};

function extreme({ type }: CallSite, direction: 1 | -1): (...values: Value[]) => Value {
  const order = comparatorOf(type);
  return (...values) => {
    let best: Value = null;
    for (const value of values) {
      if (value !== null && (best === null || order(value, best) * direction > 0)) best = value;
    }
    return best;
  };
}

export const greatest = scalar({
  summary: "The largest argument, skipping nulls.",
  signature: ofOneOrderedType,
  takesNulls: true,
  neverFails: true,
  prepare: (site) => extreme(site, 1),
  resultHint: "any",
  example: ["greatest(4, NULL, 11, 7)", "11"],
});

export const least = scalar({
  summary: "The smallest argument, skipping nulls.",
  signature: ofOneOrderedType,
  takesNulls: true,
  neverFails: true,
  prepare: (site) => extreme(site, -1),
  resultHint: "any",
  example: ["least(4, NULL, 11, 7)", "4"],
});
