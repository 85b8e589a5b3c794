import { project } from "../plan/build.js";
import { rewriteExpr } from "../plan/expr-tree.js";
import type { Expr, Subquery } from "../plan/expr.js";
import { mapExprs, PLAN_TREE } from "../plan/plan-tree.js";
import type { Plan } from "../plan/plan.js";
import { rewriteUp } from "../plan/tree.js";
import type { ValueSettings } from "../types/value.js";
import { OPTIMIZING, UNNESTING } from "./batches.js";
import type { Batch } from "./rule.js";
import { runBatch } from "./run-batch.js";
import { decidesExistence, needsJoin } from "./subqueries/attach.js";

export interface OptimizerOptions {
  readonly settings: ValueSettings;
  readonly enabled: boolean;
  /** Names of rules to leave out. Those that the engine depends on run regardless. */
  readonly excludedRules: ReadonlySet<string>;
}

/**
 * A plan with the same columns and rows that is cheaper to run. Even when not `enabled`, it has no set operation, no
 * DISTINCT aggregate, no lateral join, and no subquery but uncorrelated scalar and EXISTS ones.
 */
export function optimize(plan: Plan, options: OptimizerOptions): Plan {
  return runBatches(unnest(plan, options), OPTIMIZING, options);
}

function runBatches(
  plan: Plan,
  batches: readonly Batch[],
  { settings, enabled, excludedRules }: OptimizerOptions,
): Plan {
  return batches.reduce((current, batch) => {
    const rules = batch.rules.filter(({ name }) => batch.required || (enabled && !excludedRules.has(name)));
    return rules.length === 0 || batch.when?.(current) === false
      ? current
      : runBatch(current, { ...batch, rules }, { settings });
  }, plan);
}

function unnest(plan: Plan, options: OptimizerOptions): Plan {
  const preparePart = (part: Expr): Expr => (part.kind === "subquery" ? prepareSubquery(part, options) : part);
  const prepare = (expr: Expr): Expr => (expr.kind === "column" ? expr : rewriteExpr(expr, preparePart));
  return runBatches(
    rewriteUp(PLAN_TREE, plan, (node) => mapExprs(node, prepare)),
    UNNESTING,
    options,
  );
}

/** One that becomes a join is optimized with the plan that it joins. One that stays is a query of its own. */
function prepareSubquery(subquery: Subquery, options: OptimizerOptions): Subquery {
  const unnested: Subquery = { ...subquery, plan: unnest(subquery.plan, options) };
  if (needsJoin(unnested)) return unnested;
  const { plan } = unnested;
  const needed: Plan =
    subquery.use === "exists"
      ? { kind: "limit", input: project(decidesExistence(plan), []), count: 1, offset: 0 }
      : plan;
  return { ...subquery, plan: runBatches(needed, OPTIMIZING, options) };
}
