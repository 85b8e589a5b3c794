import { outputOf } from "../../plan/plan-tree.js";
import { byPosition, substitute } from "../expressions/columns.js";
import { canCopy } from "../expressions/traits.js";
import type { Rule } from "../rule.js";
import { moveConditions } from "./move-conditions.js";

/** Each input of a union gets its own copy of a condition. */
export const pushFilterThroughUnion: Rule = {
  name: "pushFilterThroughUnion",
  rewrite(plan, context) {
    if (plan.kind !== "filter" || plan.input.kind !== "union") return plan;
    const { output } = plan.input;
    return moveConditions(plan, context, canCopy, (condition, input) =>
      substitute(condition, byPosition(output, outputOf(input))),
    );
  },
};
