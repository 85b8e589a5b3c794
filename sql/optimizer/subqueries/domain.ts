import { passThrough } from "../../plan/build.js";
import type { ColumnRef } from "../../plan/expr.js";
import type { Plan } from "../../plan/plan.js";
import { outputIds } from "../expressions/columns.js";
import { isVolatile } from "../expressions/traits.js";
import { copyPlan } from "../plans/copy.js";
import { padsSide } from "../plans/traits.js";
import type { RuleContext } from "../rule.js";

/** A new plan that gives, once each, at least all the combinations of values that these columns of `outer` have. */
export function domainOf(outer: Plan, columns: readonly ColumnRef[], context: RuleContext): Plan {
  let input = outer;
  for (let next = simplerSource(input); next && hasAll(next, columns); next = simplerSource(input)) input = next;
  context.onCopy?.(input);
  return copyPlan({ kind: "aggregate", input, groups: columns.map(passThrough), aggregates: [] });
}

function hasAll(plan: Plan, columns: readonly ColumnRef[]): boolean {
  const ids = outputIds(plan);
  return columns.every(({ id }) => ids.has(id));
}

/** Skips a node that only adds columns, or that may pick other rows when it runs a second time. */
function simplerSource(plan: Plan): Plan | undefined {
  switch (plan.kind) {
    case "project":
    case "window":
    case "sort":
    case "repartition":
    case "sample":
      return plan.input;
    case "limit":
      return plan.input.kind === "sort" ? undefined : plan.input;
    case "filter":
      return isVolatile(plan) ? plan.input : undefined;
    case "join":
      return plan.type === "inner" || padsSide(plan.type, "left") ? undefined : plan.left;
    default:
      return undefined;
  }
}
