import { outputOf } from "../../plan/plan-tree.js";
import { passesThrough } from "../expressions/columns.js";
import type { Rule } from "../rule.js";

/** Drops a project that gives exactly its input's columns. */
export const removeIdleProjects: Rule = {
  name: "removeIdleProjects",
  rewrite(plan) {
    if (plan.kind !== "project" || !plan.columns.every(passesThrough)) return plan;
    const given = outputOf(plan.input);
    const isIdle =
      given.length === plan.columns.length &&
      plan.columns.every(({ column }, i) => column.id === given[i].id && column.name === given[i].name);
    return isIdle ? plan.input : plan;
  },
};
