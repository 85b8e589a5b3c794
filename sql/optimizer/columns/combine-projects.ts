import { project } from "../../plan/build.js";
import { definitionsOf, readsAny, substitute } from "../expressions/columns.js";
import { isTrivial } from "../expressions/traits.js";
import type { Rule } from "../rule.js";

/** Two stacked projects become one, unless the upper one computes from what the lower one computed, or repeats it. */
export const combineProjects: Rule = {
  name: "combineProjects",
  rewrite(plan) {
    if (plan.kind !== "project" || plan.input.kind !== "project") return plan;
    const definitions = definitionsOf(plan.input.columns);
    const computed = new Set<number>();
    for (const [id, value] of definitions) if (!isTrivial(value)) computed.add(id);
    const used = new Set<number>();
    for (const { value } of plan.columns) {
      if (!readsAny(value, computed)) continue;
      if (value.kind !== "column" || used.has(value.id)) return plan;
      used.add(value.id);
    }
    const columns = plan.columns.map(({ column, value }) => ({ column, value: substitute(value, definitions) }));
    return project(plan.input.input, columns);
  },
};
