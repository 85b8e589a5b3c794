import { conjuncts } from "../../plan/build.js";
import type { CompareOperator, Expr } from "../../plan/expr.js";
import { columnAgainstLiteral } from "../expressions/comparisons.js";
import { type ColumnEstimate, type Estimate, estimateOfExpr, isDiscrete, numberOf } from "./column-estimate.js";

const EQUAL_SHARE = 0.05;
const PATTERN_SHARE = 0.1;
const RANGE_SHARE = 1 / 3;
/** A bound on a computed column, as in HAVING, usually looks for the exceptions. */
const THRESHOLD_SHARE = 0.1;
const NULL_SHARE = 0.1;
const MAX_DEPTH = 8;

/** The rows that a condition keeps, with narrower estimates for the columns that it compares with constants. */
export function filtered(input: Estimate, condition: Expr, depth = 0): Estimate {
  let narrowed: Map<number, ColumnEstimate> | undefined;
  let { rows } = input;
  for (const part of conjuncts(condition)) {
    const current = { rows: input.rows, columns: narrowed ?? input.columns };
    const narrowing = narrow(part, current);
    rows *= narrowing?.share ?? shareOf(part, current, depth);
    if (!narrowing) continue;
    narrowed ??= new Map(input.columns);
    narrowed.set(narrowing.id, narrowing.column);
  }
  return { rows: Math.max(rows, Math.min(1, input.rows)), columns: narrowed ?? input.columns };
}

/** The share of rows that a condition keeps. */
export function selectivity(condition: Expr, columns: Estimate["columns"], depth = 0): number {
  const many = Number.MAX_SAFE_INTEGER;
  return filtered({ rows: many, columns }, condition, depth).rows / many;
}

interface Narrowing {
  readonly id: number;
  readonly column: ColumnEstimate;
  readonly share: number;
}

function narrow(part: Expr, { columns }: Estimate): Narrowing | undefined {
  const test = columnAgainstLiteral(part);
  const column = test && columns.get(test.column.id);
  if (!test || !column) return undefined;
  const { id, type } = test.column;
  const value = numberOf(test.literal.value);
  if (test.operator === "=") {
    return { id, share: equalShare(column), column: { ...column, distinct: 1, min: value, max: value } };
  }
  if (value === undefined || column.min === undefined || column.max === undefined) return undefined;
  const step = isDiscrete(type) ? 1 : 0;
  const range = rangeUnder(test.operator, value, step);
  const width = column.max - column.min + step;
  if (!range || !(width > 0 && width < Infinity)) return undefined;
  const [min, max] = [Math.max(column.min, range[0]), Math.min(column.max, range[1])];
  const share = Math.max(0, max - min + step) / width;
  return { id, share, column: { ...column, min, max, distinct: Math.max(1, column.distinct * share) } };
}

function rangeUnder(operator: CompareOperator, value: number, step: number): [number, number] | undefined {
  if (operator === "<" || operator === "<=") return [-Infinity, operator === "<" ? value - step : value];
  if (operator === ">" || operator === ">=") return [operator === ">" ? value + step : value, Infinity];
  return undefined;
}

function equalShare(column: ColumnEstimate | undefined): number {
  if (!column) return EQUAL_SHARE;
  const isGuess = !column.isKnown && column.min === undefined;
  return Math.max(1 / column.distinct, isGuess ? EQUAL_SHARE : 0);
}

function shareOf(part: Expr, input: Estimate, depth: number): number {
  if (depth > MAX_DEPTH) return RANGE_SHARE;
  const inner = (expr: Expr): number => selectivity(expr, input.columns, depth + 1);
  switch (part.kind) {
    case "literal":
      return part.value === true ? 1 : 0;
    case "or":
      return 1 - part.operands.reduce((missed, operand) => missed * (1 - inner(operand)), 1);
    case "not":
      return Math.max(1 - inner(part.input), EQUAL_SHARE);
    case "isNull":
      return estimateOfExpr(part.input, input)?.nullShare ?? NULL_SHARE;
    case "isNotNull":
      return 1 - (estimateOfExpr(part.input, input)?.nullShare ?? NULL_SHARE);
    case "in":
      return Math.min(1, part.list.length * equalShare(estimateOfExpr(part.input, input)));
    case "compare": {
      const column = estimateOfExpr(part.left, input) ?? estimateOfExpr(part.right, input);
      if (part.operator === "!=") return Math.max(1 - equalShare(column), RANGE_SHARE);
      if (part.operator === "=" || part.operator === "<=>" || part.operator === "mayEqual") return equalShare(column);
      return !column && columnAgainstLiteral(part) ? THRESHOLD_SHARE : RANGE_SHARE;
    }
    case "call":
      return PATTERN_SHARE;
    default:
      return 0.5;
  }
}
