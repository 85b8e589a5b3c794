import { isDeterministic } from "../../functions/evaluate.js";
import { and, filter } from "../../plan/build.js";
import type { Expr } from "../../plan/expr.js";
import type { Plan } from "../../plan/plan.js";
import type { Rule } from "../rule.js";

/** Stacked filters become one, with the lowest condition first. A random one must see exactly the rows that it did. */
export const combineFilters: Rule = {
  name: "combineFilters",
  rewrite(plan) {
    const conditions: Expr[] = [];
    let node: Plan = plan;
    for (; node.kind === "filter" && isDeterministic(node.condition); node = node.input)
      conditions.push(node.condition);
    return conditions.length > 1 ? filter(node, and(conditions.toReversed())) : plan;
  },
};
