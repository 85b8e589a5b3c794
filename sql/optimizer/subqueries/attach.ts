import { isDeterministic } from "../../functions/evaluate.js";
import { and, conjuncts, FALSE, literal, newColumn, TRUE } from "../../plan/build.js";
import { rewriteExpr } from "../../plan/expr-tree.js";
import type { Expr, Subquery } from "../../plan/expr.js";
import { outputOf } from "../../plan/plan-tree.js";
import type { Join, Plan } from "../../plan/plan.js";
import { BOOLEAN } from "../../types/data-type.js";
import { choose, rowsMatch } from "../expressions/builders.js";
import { orNull } from "../expressions/columns.js";
import { canCopy } from "../expressions/traits.js";
import { asColumns, join } from "../plans/builders.js";
import { copyPlan } from "../plans/copy.js";
import { keepsFirstRow, maxRows, outerReferences } from "../plans/traits.js";
import type { RuleContext } from "../rule.js";
import { decorrelate } from "./decorrelate.js";
import { joinOneRow } from "./one-row.js";

/** Whether it is a subquery that the engine cannot run by itself beforehand. */
export function needsJoin(expr: Expr): boolean {
  return expr.kind === "subquery" && (expr.use === "in" || outerReferences(expr.plan).length > 0);
}

/** Joins subqueries to a plan, one after another. */
export class SubqueryJoins {
  constructor(
    /** The plan so far. It gains columns, which the caller must drop again. */
    public plan: Plan,
    private readonly context: RuleContext,
  ) {}

  /** The expression with each subquery that needs a join replaced by columns of the plan. */
  replaceIn(expr: Expr): Expr {
    return rewriteExpr(expr, (part) => (part.kind === "subquery" && needsJoin(part) ? this.resultOf(part) : part));
  }

  /** Keeps the rows for which an EXISTS or IN is true, or with `anti` those for which it is false. */
  restrict(type: "semi" | "anti", subquery: Subquery): void {
    const operands = subquery.operands.map((operand) => this.replaceIn(operand));
    const stable = operands.every(isDeterministic) ? operands : this.computed(operands);
    this.plan = this.matching(type, subquery.plan, stable, type === "anti" ? "mayEqual" : "=");
  }

  resultOf(subquery: Subquery): Expr {
    const { use, plan: inner } = subquery;
    if (use === "scalar") return this.scalarValue(inner);
    const row = joinOneRow(this.plan, inner, this.context);
    if (row) {
      this.plan = row.plan;
      return choose(row.isPresent, rowsMatch("=", subquery.operands, outputOf(inner)), FALSE);
    }
    const operands = subquery.operands.every(canCopy) ? subquery.operands : this.computed(subquery.operands);
    const isFound = this.mark(inner, operands, "=");
    if (!subquery.nullable) return isFound;
    // With no equal row, IN is null if a null hides whether some row is equal.
    const mayBeFound = this.mark(copyPlan(inner), operands, "mayEqual");
    return choose(isFound, TRUE, choose(mayBeFound, literal(null, BOOLEAN), FALSE));
  }

  private scalarValue(inner: Plan): Expr {
    const [value] = outputOf(inner);
    const row = joinOneRow(this.plan, inner, this.context);
    if (row) {
      this.plan = row.plan;
      return choose(row.isPresent, value);
    }
    const { plan, conditions } = decorrelate(this.plan, inner, this.context);
    this.plan = join(maxRows(inner) <= 1 ? "left" : "single", this.plan, plan, and(conditions));
    return orNull(value);
  }

  private computed(values: readonly Expr[]): readonly Expr[] {
    const { plan, columns } = asColumns(this.plan, values);
    this.plan = plan;
    return columns;
  }

  private mark(inner: Plan, operands: readonly Expr[], operator: "=" | "mayEqual"): Expr {
    const mark = newColumn("exists", { type: BOOLEAN, nullable: false });
    this.plan = { ...this.matching("mark", inner, operands, operator), mark };
    return mark;
  }

  private matching(type: Join["type"], inner: Plan, operands: readonly Expr[], operator: "=" | "mayEqual"): Join {
    const needed = operands.length > 0 ? inner : decidesExistence(inner);
    const { plan, conditions } = decorrelate(this.plan, needed, this.context);
    return join(
      type,
      this.plan,
      plan,
      and([...conditions, rowsMatch(operator, operands, outputOf(inner))].flatMap(conjuncts)),
    );
  }
}

/** The part of a plan that has a row exactly when the whole has one. */
export function decidesExistence(plan: Plan): Plan {
  let node = plan;
  while (
    node.kind === "project" ||
    node.kind === "sort" ||
    node.kind === "window" ||
    (node.kind === "aggregate" && node.groups.length > 0) ||
    (node.kind === "limit" && keepsFirstRow(node))
  ) {
    node = node.input;
  }
  return node;
}
