import { scalarOf } from "../../functions/bind.js";
import { operandsOf } from "../../plan/expr-tree.js";
import type { Expr } from "../../plan/expr.js";
import { foldTree } from "../../plan/tree.js";
import type { Ids } from "./columns.js";

const NONE: readonly Expr[] = [];

/** The operands of which any one, when null, makes the expression null. */
export function nullMakers(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case "call":
      return scalarOf(expr).takesNulls ? NONE : expr.args.filter(({ kind }) => kind !== "lambda");
    case "compare":
      return expr.operator === "<=>" || expr.operator === "mayEqual" ? NONE : [expr.left, expr.right];
    case "in":
      return expr.list.length > 0 ? [expr.input] : NONE;
    case "cast":
    case "not":
    case "field":
      return [expr.input];
    default:
      return NONE;
  }
}

/** Whether a condition cannot be true for a row in which all these columns are null. */
export function rejectsNulls(condition: Expr, ids: Ids): boolean {
  const isNull = (expr: Expr): boolean =>
    foldTree<Expr, boolean>(expr, nullMakers, (part, operands) =>
      part.kind === "column" ? ids.has(part.id) : operands.includes(true),
    );
  const branches = (expr: Expr): readonly Expr[] =>
    expr.kind === "and" || expr.kind === "or" ? operandsOf(expr) : NONE;
  return foldTree<Expr, boolean>(condition, branches, (part, operands) => {
    if (part.kind === "and") return operands.includes(true);
    if (part.kind === "or") return !operands.includes(false);
    return isNull(part.kind === "isNotNull" ? part.input : part);
  });
}
