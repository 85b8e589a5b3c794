import { and, isLiteral, isNotNull, isNull, literal, not, or } from "../../plan/build.js";
import type { CompareOperator, Expr, Logic, Not } from "../../plan/expr.js";
import type { ExprRule } from "../rule.js";

/** These hold for NaN too, which Spark orders after every number. */
const OPPOSITES: Partial<Record<CompareOperator, CompareOperator>> = {
  "=": "!=",
  "!=": "=",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};

/** Drops constants from AND and OR, and moves NOT inwards: `NOT (a < b OR false)` becomes `a >= b`. */
export const simplifyBooleans: ExprRule = {
  name: "simplifyBooleans",
  simplify(expr) {
    if (expr.kind === "and" || expr.kind === "or") return simplifyLogic(expr);
    return expr.kind === "not" ? simplifyNot(expr) : expr;
  },
};

function simplifyLogic(expr: Logic): Expr {
  const decisive = expr.kind === "or";
  if (expr.operands.some((operand) => isLiteral(operand, decisive))) return literal(decisive, expr.type);
  const operands = expr.operands.filter((operand) => !isLiteral(operand, !decisive));
  if (operands.length === expr.operands.length) return expr;
  return decisive ? or(operands) : and(operands);
}

function simplifyNot(expr: Not): Expr {
  const { input } = expr;
  switch (input.kind) {
    case "not":
      return input.input;
    case "isNull":
      return isNotNull(input.input);
    case "isNotNull":
      return isNull(input.input);
    case "or":
      return and(input.operands.map(not));
    case "compare": {
      const operator = OPPOSITES[input.operator];
      return operator ? { ...input, operator } : expr;
    }
    default:
      return expr;
  }
}
