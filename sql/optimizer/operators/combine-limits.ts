import type { Rule } from "../rule.js";

/** Two stacked limits or offsets become one. */
export const combineLimits: Rule = {
  name: "combineLimits",
  rewrite(plan) {
    if (plan.kind !== "limit" || plan.input.kind !== "limit") return plan;
    const inner = plan.input;
    const count = Math.max(0, Math.min(plan.count, inner.count - plan.offset));
    return { ...inner, count, offset: inner.offset + plan.offset };
  },
};
