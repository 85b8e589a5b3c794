import type { Plan } from "../plan/plan.js";
import type { ValueSettings } from "../types/value.js";
import { BATCHES } from "./batches.js";
import { runBatch } from "./run-batch.js";

export interface OptimizerOptions {
  readonly settings: ValueSettings;
  readonly enabled: boolean;
  readonly excludedRules: ReadonlySet<string>;
}

export function optimize(plan: Plan, { settings, enabled, excludedRules }: OptimizerOptions): Plan {
  return BATCHES.reduce((current, { required, rules }) => {
    const chosen = required ? rules : rules.filter(({ name }) => enabled && !excludedRules.has(name));
    return runBatch(current, chosen, { settings });
  }, plan);
}
