import { isVolatile } from "../expressions/traits.js";
import type { Plan, Project } from "../../plan/plan.js";
import type { Rule } from "../rule.js";

/** A limit moves under projects, which then compute only the rows that are kept, and so it meets a sort below them. */
export const pushLimitThroughProject: Rule = {
  name: "pushLimitThroughProject",
  rewrite(plan) {
    if (plan.kind !== "limit") return plan;
    const projects: Project[] = [];
    let { input } = plan;
    for (; input.kind === "project" && !isVolatile(input); input = input.input) projects.push(input);
    if (projects.length === 0) return plan;
    return projects.reduceRight<Plan>((below, project) => ({ ...project, input: below }), { ...plan, input });
  },
};
