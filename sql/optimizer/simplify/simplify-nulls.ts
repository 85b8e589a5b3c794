import { compare, FALSE, isLiteral, isNull, literal, TRUE } from "../../plan/build.js";
import type { Coalesce, Compare, Expr } from "../../plan/expr.js";
import { nullMakers } from "../expressions/nulls.js";
import { isTrivial } from "../expressions/traits.js";
import type { ExprRule } from "../rule.js";

/** Uses what is known to be null or never null: `a + NULL` becomes `NULL`, and `count(1)` becomes `count(*)`. */
export const simplifyNulls: ExprRule = {
  name: "simplifyNulls",
  simplify(expr) {
    if (nullMakers(expr).some((operand) => isLiteral(operand, null))) return literal(null, expr.type);
    switch (expr.kind) {
      case "isNull":
        return isPresent(expr.input) ? FALSE : expr;
      case "isNotNull":
        return isPresent(expr.input) ? TRUE : expr;
      case "compare":
        return expr.operator === "<=>" ? simplifyNullSafe(expr) : expr;
      case "coalesce":
        return simplifyCoalesce(expr);
      case "aggregate": {
        const countsRows =
          expr.name === "count" && !expr.distinct && expr.args.length > 0 && expr.args.every(isPresent);
        return countsRows ? { ...expr, args: [] } : expr;
      }
      default:
        return expr;
    }
  },
};

function isPresent(expr: Expr): boolean {
  return isTrivial(expr) && !expr.nullable;
}

function simplifyNullSafe(expr: Compare): Expr {
  const { left, right } = expr;
  if (isLiteral(left, null)) return isNull(right);
  if (isLiteral(right, null)) return isNull(left);
  return left.nullable || right.nullable ? expr : compare("=", left, right);
}

function simplifyCoalesce(expr: Coalesce): Expr {
  const candidates = expr.operands.filter((operand) => !isLiteral(operand, null));
  const last = candidates.findIndex(isPresent);
  const operands = last < 0 ? candidates : candidates.slice(0, last + 1);
  if (operands.length <= 1) return operands[0] ?? literal(null, expr.type);
  return operands.length === expr.operands.length ? expr : { ...expr, operands };
}
