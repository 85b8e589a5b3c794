import { compare } from "../../plan/build.js";
import type { Expr } from "../../plan/expr.js";
import { columnAgainstLiteral } from "../expressions/comparisons.js";
import type { ExprRule } from "../rule.js";

/** `a IN (1)` becomes `a = 1`, and `a = 1 OR a = 2` becomes `a IN (1, 2)`, which is one look-up however long. */
export const simplifyIn: ExprRule = {
  name: "simplifyIn",
  simplify(expr) {
    if (expr.kind === "in" && expr.list.length === 1) return compare("=", expr.input, expr.list[0]);
    if (expr.kind !== "or") return expr;
    const input = columnAgainstLiteral(expr.operands[0])?.column;
    const list: Expr[] = [];
    for (const operand of expr.operands) {
      const test = columnAgainstLiteral(operand);
      if (test?.operator !== "=" || test.column.id !== input?.id) return expr;
      list.push(test.literal);
    }
    return input ? { kind: "in", input, list, type: expr.type, nullable: expr.nullable } : expr;
  },
};
