import { SparkError } from "../../../errors.js";
import type { SortKey } from "../../plan/expr.js";
import type { CallContext } from "../definition.js";
import { unsupportedClause } from "../type-errors.js";

export function invalidWithinGroup(condition: string, problem: string, { name, at }: CallContext): SparkError {
  return new SparkError(`INVALID_WITHIN_GROUP_EXPRESSION.${condition}`, `\`${name}\` ${problem}.`, { at });
}

/** The keys of WITHIN GROUP, for a function that takes no other clause. */
export function orderingOf(context: CallContext): readonly SortKey[] {
  if (context.ignoreNulls) throw unsupportedClause("IGNORE NULLS", context);
  return context.withinGroup ?? [];
}

/** The one key of WITHIN GROUP, which is the value that the function aggregates. */
export function orderedValue(context: CallContext): SortKey {
  const keys = orderingOf(context);
  if (keys.length === 0) throw invalidWithinGroup("WITHIN_GROUP_MISSING", "needs WITHIN GROUP (ORDER BY …)", context);
  if (context.distinct) {
    throw invalidWithinGroup("DISTINCT_UNSUPPORTED", "cannot take both DISTINCT and WITHIN GROUP", context);
  }
  if (keys.length === 1) return keys[0];
  throw invalidWithinGroup("WRONG_NUM_ORDERINGS", `orders by one value, but was given ${keys.length}`, context);
}
