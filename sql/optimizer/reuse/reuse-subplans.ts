import type { Plan } from "../../plan/plan.js";
import { chooseShapes, mayRepeat } from "./choose-shapes.js";
import { PlanShapes, type Shape } from "./plan-shapes.js";
import { type Phases, Sharing } from "./sharing.js";

/** The name that switches off sharing for speed. What could differ between two runs is shared regardless. */
export const REUSE_SUBPLANS = "reuseSubplans";

/** A subplan that is not worth sharing may hold a smaller one that is, and each look costs a whole optimization. */
const MOST_RETRIES = 2;

export interface ReuseOptions {
  readonly forSpeed: boolean;
  readonly countsDomains: boolean;
}

/** Optimizes an analyzed plan so that a repeated part is computed once, where that is needed or cheaper. */
export function optimizeWithReuse(root: Plan, phases: Phases, { forSpeed, countsDomains }: ReuseOptions): Plan {
  if (!countsDomains && !mayRepeat(root)) return phases.improve(phases.unnest(root));
  const shapes = new PlanShapes(root);
  const verdicts = new Map<Shape, boolean>();
  for (let retries = 0; ; retries++) {
    const isLast = retries === MOST_RETRIES;
    const tries = (shape: Shape): boolean => forSpeed && (verdicts.get(shape) ?? !isLast);
    const choices = chooseShapes(shapes.all, { tries, countsDomains });
    if (choices.length === 0) return phases.improve(phases.unnest(root));
    const { plan, regrets } = new Sharing(root, shapes, choices, phases);
    if (regrets.length === 0 || isLast) return plan;
    for (const { shape } of choices) verdicts.set(shape, !regrets.includes(shape));
  }
}
