import type { Rule } from "../rule.js";
import { moveConditions } from "./move-conditions.js";

/** Rows are dropped before they are sorted or repartitioned. */
export const pushFilterThroughSort: Rule = {
  name: "pushFilterThroughSort",
  rewrite(plan, context) {
    if (plan.kind !== "filter" || (plan.input.kind !== "sort" && plan.input.kind !== "repartition")) return plan;
    return moveConditions(plan, context, () => true);
  },
};
