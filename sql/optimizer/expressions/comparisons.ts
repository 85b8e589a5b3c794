import type { ColumnRef, CompareOperator, Expr, Literal } from "../../plan/expr.js";

const MIRRORED: Partial<Record<CompareOperator, CompareOperator>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

/** The operator that gives the same answer with its sides swapped. */
export function mirrored(operator: CompareOperator): CompareOperator {
  return MIRRORED[operator] ?? operator;
}

export interface ColumnTest {
  readonly column: ColumnRef;
  readonly operator: CompareOperator;
  readonly literal: Literal;
}

/** A comparison of a column with a literal, turned so that the column is on the left. */
export function columnAgainstLiteral(expr: Expr): ColumnTest | undefined {
  if (expr.kind !== "compare") return undefined;
  const { operator, left, right } = expr;
  if (left.kind === "column" && right.kind === "literal") return { column: left, operator, literal: right };
  if (left.kind !== "literal" || right.kind !== "column") return undefined;
  return { column: right, operator: mirrored(operator), literal: left };
}

/** The two sides of `a = b`, if they are different columns. */
export function equatedColumns(expr: Expr): readonly [ColumnRef, ColumnRef] | undefined {
  if (expr.kind !== "compare" || expr.operator !== "=") return undefined;
  const { left, right } = expr;
  return left.kind === "column" && right.kind === "column" && left.id !== right.id ? [left, right] : undefined;
}
