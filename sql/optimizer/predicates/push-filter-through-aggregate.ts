import type { Expr } from "../../plan/expr.js";
import { definitionsOf, idsOf, readsOnly, substitute } from "../expressions/columns.js";
import type { Rule } from "../rule.js";
import { moveConditions } from "./move-conditions.js";
import { canInline } from "./push-filter-through-project.js";

/** A condition on group keys alone drops whole groups, so it can drop their rows first. */
export const pushFilterThroughAggregate: Rule = {
  name: "pushFilterThroughAggregate",
  rewrite(plan, context) {
    if (plan.kind !== "filter" || plan.input.kind !== "aggregate" || plan.input.groups.length === 0) return plan;
    const keys = idsOf(plan.input.groups.map(({ column }) => column));
    const definitions = definitionsOf(plan.input.groups);
    const canMove = (part: Expr): boolean => readsOnly(part, keys) && canInline(part, definitions);
    return moveConditions(plan, context, canMove, (condition) => substitute(condition, definitions));
  },
};
