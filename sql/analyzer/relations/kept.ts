import type { Plan } from "../../plan/plan.js";
import type { Relation } from "../../plan/unresolved-relation.js";
import { type Environment, type Outcome, over } from "../scope/environment.js";

const originals = new WeakMap<Plan, Plan>();

/** The outcome over a scan of the cache, if the session keeps this node's rows. */
export function overKeptRows(relation: Relation, outcome: Outcome, { context }: Environment): Outcome {
  const scan = context.kept?.(relation, outcome.plan);
  if (scan === undefined) return outcome;
  originals.set(scan, originalOf(outcome.plan));
  return over(outcome, scan);
}

/** The plan that a scan of the cache stands for. Only that plan can give the columns which the cache lacks. */
export function originalOf(plan: Plan): Plan {
  return originals.get(plan) ?? plan;
}
