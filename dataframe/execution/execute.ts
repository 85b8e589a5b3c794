import { releaseShuffles } from "../../core-rdd/engine.js";
import type { Batch } from "../../io/columns/vector.js";
import type { Plan } from "../../sql/plan/plan.js";
import { planPhysical } from "../physical/planner.js";
import { planningOptions } from "../physical/sizing.js";
import { collectBatches } from "./fetch.js";
import { lowerNode } from "./lower.js";
import { Query } from "./query.js";
import type { Dataset, QueryEnvironment } from "./source.js";
import { withSubqueryValues } from "./subqueries.js";

export interface Execution extends Dataset {
  /** Frees the join tables and shuffle output behind the RDD, which must not be used afterwards. */
  release(): void;
}

/** An optimized plan as an RDD of batches of its output. Subqueries and the small sides of joins are run here. */
export async function execute(optimized: Plan, environment: QueryEnvironment): Promise<Execution> {
  const plan = await withSubqueryValues(optimized, (subquery) => collectPlan(subquery, environment));
  const query = new Query(environment, lowerNode);
  try {
    const dataset = await query.dataset(planPhysical(plan, planningOptions(environment), environment.settings));
    query.onRelease(() => releaseShuffles(dataset.rdd));
    return { ...dataset, release: () => query.release() };
  } catch (error) {
    query.release();
    throw error;
  }
}

async function collectPlan(plan: Plan, environment: QueryEnvironment): Promise<Batch[]> {
  const execution = await execute(plan, environment);
  try {
    return await collectBatches(execution, environment);
  } finally {
    execution.release();
  }
}
