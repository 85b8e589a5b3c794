import { internalError } from "../../errors.js";
import { readerOf } from "../../io/columns/reader.js";
import type { Batch } from "../../io/columns/vector.js";
import { literal } from "../../sql/plan/build.js";
import type { Expr, Subquery } from "../../sql/plan/expr.js";
import { partsOf, rewriteExpr } from "../../sql/plan/expr-tree.js";
import type { Plan } from "../../sql/plan/plan.js";
import { exprsOf, inputsOf, mapExprs, PLAN_TREE } from "../../sql/plan/plan-tree.js";
import { nodesOf, rewriteUp } from "../../sql/plan/tree.js";
import type { Value } from "../../sql/types/value.js";
import { tooManyRows } from "../kernels/join/single-row.js";

/** Runs the plan's uncorrelated subqueries and puts their values in as literals, which sources can then skip by. */
export async function withSubqueryValues(plan: Plan, collect: (plan: Plan) => Promise<Batch[]>): Promise<Plan> {
  const values = new Map<Plan, Value>();
  for (const part of nodesOf(plan, inputsOf).flatMap(exprsOf).flatMap(partsOf)) {
    if (part.kind === "subquery" && !values.has(part.plan)) values.set(part.plan, await valueOf(part, collect));
  }
  if (values.size === 0) return plan;
  const known = (expr: Expr): Expr =>
    expr.kind === "subquery" ? literal(values.get(expr.plan) ?? null, expr.type) : expr;
  return rewriteUp(PLAN_TREE, plan, (node) => mapExprs(node, (expr) => rewriteExpr(expr, known)));
}

async function valueOf({ use, plan }: Subquery, collect: (plan: Plan) => Promise<Batch[]>): Promise<Value> {
  if (use === "in") throw internalError("An IN subquery was not lowered");
  const batches = await collect({ kind: "limit", input: plan, count: use === "exists" ? 1 : 2, offset: 0 });
  const rows = batches.reduce((sum, batch) => sum + batch.length, 0);
  if (use === "exists") return rows > 0;
  if (rows > 1) throw tooManyRows();
  return rows === 0 ? null : readerOf(batches[0].columns[0])(0);
}
