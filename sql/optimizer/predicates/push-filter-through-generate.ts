import { idsOf, readsAny } from "../expressions/columns.js";
import type { Rule } from "../rule.js";
import { moveConditions } from "./move-conditions.js";

/** A condition that reads no generated column runs once for each input row. */
export const pushFilterThroughGenerate: Rule = {
  name: "pushFilterThroughGenerate",
  rewrite(plan, context) {
    if (plan.kind !== "filter" || plan.input.kind !== "generate") return plan;
    const generated = idsOf(plan.input.columns);
    return moveConditions(plan, context, (part) => !readsAny(part, generated));
  },
};
