import { newId } from "../../plan/build.js";
import { rewriteExpr } from "../../plan/expr-tree.js";
import type { ColumnRef, Expr } from "../../plan/expr.js";
import { mapExprs, PLAN_TREE } from "../../plan/plan-tree.js";
import type { Assignment, Plan } from "../../plan/plan.js";
import { rewriteUp } from "../../plan/tree.js";

/** The same plan with a new id for each column and lambda parameter that it defines. Outer references stay. */
export function copyPlan(root: Plan): Plan {
  const ids = new Map<number, number>();
  const define = <Named extends { readonly id: number }>(named: Named): Named => {
    const id = ids.get(named.id) ?? newId();
    ids.set(named.id, id);
    return { ...named, id };
  };
  const copyPart = (part: Expr): Expr => {
    if (part.kind === "variable" || (part.kind === "column" && ids.has(part.id))) return define(part);
    if (part.kind === "lambda") return { ...part, parameters: part.parameters.map(define) };
    return part.kind === "subquery" ? { ...part, plan: copy(part.plan) } : part;
  };
  const copyNode = (node: Plan): Plan =>
    mapDefinitions(
      mapExprs(node, (expr) => rewriteExpr(expr, copyPart)),
      define,
    );
  const copy = (plan: Plan): Plan => rewriteUp(PLAN_TREE, plan, copyNode);
  return copy(root);
}

function mapDefinitions(plan: Plan, define: (column: ColumnRef) => ColumnRef): Plan {
  const targets = <Source extends Expr>(list: readonly Assignment<Source>[]): Assignment<Source>[] =>
    list.map(({ column, value }) => ({ column: define(column), value }));
  switch (plan.kind) {
    case "scan":
    case "values":
    case "expand":
    case "union":
      return { ...plan, output: plan.output.map(define) };
    case "range":
      return { ...plan, column: define(plan.column) };
    case "project":
      return { ...plan, columns: targets(plan.columns) };
    case "aggregate":
      return { ...plan, groups: targets(plan.groups), aggregates: targets(plan.aggregates) };
    case "window":
      return { ...plan, calls: targets(plan.calls) };
    case "generate":
      return { ...plan, columns: plan.columns.map(define) };
    case "join":
      return { ...plan, mark: plan.mark && define(plan.mark) };
    case "filter":
    case "setOperation":
    case "sort":
    case "limit":
    case "topK":
    case "sample":
    case "repartition":
      return plan;
  }
}
