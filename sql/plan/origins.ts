import type { Plan } from "./plan.js";
import type { Relation } from "./unresolved-relation.js";

// Random calls that look alike are one draw only if they were written once, as in a CTE that is used twice.
const origins = new WeakMap<Plan, Relation>();

/** Notes the step that an analyzed plan came from. Steps that merely pass it on do not count. */
export function noteOrigin(plan: Plan, relation: Relation): void {
  if (!origins.has(plan)) origins.set(plan, relation);
}

export function originOf(plan: Plan): Relation | undefined {
  return origins.get(plan);
}
