import type { Plan } from "../../plan/plan.js";
import type { Rule } from "../rule.js";

/** Beyond this, one task that merges every partition's best rows is slower than a parallel sort. */
const MAX_TOP_ROWS = 1_000_000;

/** A limit on a sort keeps only the best rows seen so far, and never sorts the rest. */
export const useTopK: Rule = {
  name: "useTopK",
  rewrite(plan) {
    if (plan.kind !== "limit" || plan.input.kind !== "sort" || !plan.input.global) return plan;
    const count = plan.count + plan.offset;
    if (count > MAX_TOP_ROWS) return plan;
    const top: Plan = { kind: "topK", input: plan.input.input, order: plan.input.order, count };
    return plan.offset === 0 ? top : { ...plan, input: top };
  },
};
