import { SparkError } from "../../errors.js";
import type { Batch } from "../../io/columns/vector.js";
import type { Recursion, RecursiveTables } from "../../sql/analyzer/context.js";
import type { Plan } from "../../sql/plan/plan.js";
import { execute } from "../execution/execute.js";
import { collectBatches } from "../execution/fetch.js";
import type { BatchSource, QueryEnvironment } from "../execution/source.js";
import { localSource } from "./local-source.js";
import { sumOf } from "./packing.js";

export interface RecursionLimits {
  readonly levels: number;
  readonly rows: number;
}

/** Nothing is known of the sizes before the loop has run. */
const GUESSED_LEVEL_ROWS = 1000;
const GUESSED_LEVELS = 10;

/** Recursive tables as sources, so that the optimizer and the planner see a scan like any other. */
export function recursiveTables(limits: RecursionLimits, optimize: (plan: Plan) => Plan): RecursiveTables {
  return {
    previousLevel(name, schema) {
      const source: BatchSource = {
        description: `last level of ${name}`,
        schema,
        statistics: { rows: GUESSED_LEVEL_ROWS },
        scan: (request) => localSource(schema, request.environment.lastLevels?.get(source) ?? []).scan(request),
      };
      return source;
    },
    table(recursion): BatchSource {
      const { name, anchor, step, previous } = recursion;
      return {
        description: `recursion ${name}`,
        schema: previous.schema,
        statistics: { rows: GUESSED_LEVEL_ROWS * GUESSED_LEVELS },
        async scan(request) {
          const optimized = { ...recursion, anchor: optimize(anchor), step: optimize(step) };
          return localSource(previous.schema, await allLevels(optimized, limits, request.environment)).scan(request);
        },
      };
    },
  };
}

async function allLevels(
  { name, anchor, step, previous, maxLevel, wanted }: Recursion,
  limits: RecursionLimits,
  environment: QueryEnvironment,
): Promise<Batch[]> {
  const mostLevels = maxLevel ?? limits.levels;
  const levels: Batch[][] = [];
  for (let total = 0; total < wanted; ) {
    const lastLevels = new Map(environment.lastLevels).set(previous, levels.at(-1) ?? []);
    const batches = await collect(levels.length === 0 ? anchor : step, { ...environment, lastLevels });
    const rows = sumOf(batches, ({ length }) => length);
    if (rows === 0) break;
    total += rows;
    if (levels.push(batches) > mostLevels) {
      throw new SparkError(
        "RECURSION_LEVEL_LIMIT_EXCEEDED",
        `\`${name}\` still gives rows after ${mostLevels} levels. Check its condition, or raise MAX RECURSION LEVEL or spark.sql.cteRecursionLevelLimit.`,
      );
    }
    if (Math.min(total, wanted) > limits.rows) {
      throw new SparkError(
        "RECURSION_ROW_LIMIT_EXCEEDED",
        `\`${name}\` gives more than ${limits.rows} rows. Check its condition, or raise spark.sql.cteRecursionRowLimit.`,
      );
    }
  }
  return levels.flat();
}

async function collect(plan: Plan, environment: QueryEnvironment): Promise<Batch[]> {
  const execution = await execute(plan, environment);
  return collectBatches(execution, environment).finally(() => execution.release());
}
