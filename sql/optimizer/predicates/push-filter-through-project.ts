import { columnsIn } from "../../plan/expr-tree.js";
import type { Expr } from "../../plan/expr.js";
import { definitionsOf, substitute } from "../expressions/columns.js";
import { isCheap, isTrivial } from "../expressions/traits.js";
import type { Rule } from "../rule.js";
import { moveConditions } from "./move-conditions.js";

/** A condition moves under a project, unless it would have to compute something costly a second time. */
export const pushFilterThroughProject: Rule = {
  name: "pushFilterThroughProject",
  rewrite(plan, context) {
    if (plan.kind !== "filter" || plan.input.kind !== "project") return plan;
    const definitions = definitionsOf(plan.input.columns);
    const canMove = (part: Expr): boolean => canInline(part, definitions);
    return moveConditions(plan, context, canMove, (condition) => substitute(condition, definitions));
  },
};

/** The result as a whole must be cheap, or a condition would grow with every project that it passes. */
export function canInline(part: Expr, definitions: ReadonlyMap<number, Expr>): boolean {
  const isRenamed = columnsIn(part).every((column) => isTrivial(definitions.get(column.id) ?? column));
  return isRenamed || isCheap(substitute(part, definitions));
}
