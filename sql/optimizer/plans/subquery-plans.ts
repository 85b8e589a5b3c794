import { partsOf } from "../../plan/expr-tree.js";
import { exprsOf, inputsOf } from "../../plan/plan-tree.js";
import type { Plan } from "../../plan/plan.js";

export function subqueryPlansOf(plan: Plan): Plan[] {
  const plans: Plan[] = [];
  for (const expr of exprsOf(plan)) {
    if (expr.kind === "column") continue;
    for (const part of partsOf(expr)) if (part.kind === "subquery") plans.push(part.plan);
  }
  return plans;
}

/** A node's inputs, and then the plans of its subqueries. */
export function plansUnder(plan: Plan): Plan[] {
  return [...inputsOf(plan), ...subqueryPlansOf(plan)];
}
