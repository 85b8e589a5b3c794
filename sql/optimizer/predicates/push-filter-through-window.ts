import { idsOf, readsOnly } from "../expressions/columns.js";
import type { Rule } from "../rule.js";
import { moveConditions } from "./move-conditions.js";

/** A condition on a window's partition columns alone drops whole partitions, so it can drop their rows first. */
export const pushFilterThroughWindow: Rule = {
  name: "pushFilterThroughWindow",
  rewrite(plan, context) {
    if (plan.kind !== "filter" || plan.input.kind !== "window") return plan;
    const keys = idsOf(plan.input.calls[0].value.partitionBy.filter((key) => key.kind === "column"));
    return moveConditions(plan, context, (part) => readsOnly(part, keys));
  },
};
