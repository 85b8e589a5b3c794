import { partsOf } from "../../plan/expr-tree.js";
import { exprsOf, inputsOf } from "../../plan/plan-tree.js";
import type { Plan } from "../../plan/plan.js";
import { estimateRows } from "../statistics/estimate.js";
import { keyReach, type Reached } from "./key-reach.js";

/** What an input row costs a node, where reading one from a table costs 1. */
const ROW_COSTS: Partial<Record<Plan["kind"], number>> = { aggregate: 2, join: 1, window: 8, sort: 6, generate: 2 };
const PLAIN_ROW_COST = 0.2;
const USER_CALL_COST = 30;
/** A scan has to read the key of a row to drop it. */
const KEY_READING_COST = 0.4;
const KEEPING_COST = 1.5;
const REREADING_COST = 0.5;

export function callsUser(plan: Plan): boolean {
  return exprsOf(plan).some((expr) => expr.kind !== "column" && partsOf(expr).some(({ kind }) => kind === "udf"));
}

/** A guess at the time that an optimized plan takes, good only for comparing it with another. */
export function workOf(root: Plan, keyedPart = 1): number {
  return keyReach(root, keyedPart).reduce((sum, reached) => sum + ownWork(reached), 0);
}

/** The same for a plan whose rows are kept and then read so many times. */
export function sharedWorkOf(plan: Plan, uses: number): number {
  return workOf(plan) + estimateRows(plan) * (KEEPING_COST + uses * REREADING_COST);
}

/** Reading a leaf's rows, and what a node's rows cost its parent. */
function ownWork({ node, parent, keyedPart }: Reached): number {
  const rows = estimateRows(node);
  const reading = inputsOf(node).length === 0 ? rows * Math.max(keyedPart, KEY_READING_COST) : 0;
  if (parent === undefined) return reading;
  return reading + rows * keyedPart * (callsUser(parent) ? USER_CALL_COST : (ROW_COSTS[parent.kind] ?? PLAIN_ROW_COST));
}
