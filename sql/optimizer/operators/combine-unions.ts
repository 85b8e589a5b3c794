import type { Rule } from "../rule.js";

/** A union takes over the inputs of the unions under it. */
export const combineUnions: Rule = {
  name: "combineUnions",
  rewrite(plan) {
    if (plan.kind !== "union" || !plan.inputs.some(({ kind }) => kind === "union")) return plan;
    return { ...plan, inputs: plan.inputs.flatMap((input) => (input.kind === "union" ? input.inputs : [input])) };
  },
};
