import type { Expr } from "../../plan/expr.js";
import { type DataType, isIntegral } from "../../types/data-type.js";
import type { ColumnStatistics } from "../../types/statistics.js";
import type { Value } from "../../types/value.js";

export interface Estimate {
  readonly rows: number;
  /** By column id. A column of which nothing is known is left out. */
  readonly columns: ReadonlyMap<number, ColumnEstimate>;
}

export interface ColumnEstimate {
  /** How many values the column draws from. A filter on another column leaves it alone, so it may exceed the rows. */
  readonly distinct: number;
  /** False when `distinct` is only an upper bound. */
  readonly isKnown: boolean;
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  readonly nullShare?: number | undefined;
  /** The same object for all columns that come from one table. */
  readonly table: { readonly rows: number };
}

export function tableColumn(
  type: DataType,
  statistics: ColumnStatistics | undefined,
  table: ColumnEstimate["table"],
): ColumnEstimate {
  const [min, max] = [numberOf(statistics?.min), numberOf(statistics?.max)];
  const range = isDiscrete(type) && min !== undefined && max !== undefined ? max - min + 1 : Infinity;
  const bound = Math.min(table.rows, range, type.kind === "boolean" ? 2 : Infinity);
  return {
    distinct: Math.max(1, Math.min(statistics?.distinct ?? bound, bound)),
    // A range with several rows for each of its values is likely to be full.
    isKnown: statistics?.distinct !== undefined || bound * 2 <= table.rows,
    min,
    max,
    nullShare: statistics?.nulls === undefined ? undefined : statistics.nulls / Math.max(1, table.rows),
    table,
  };
}

export function isDiscrete(type: DataType): boolean {
  return isIntegral(type) || type.kind === "date" || type.kind === "decimal";
}

export function numberOf(value: Value | undefined): number | undefined {
  const number = typeof value === "bigint" ? Number(value) : value;
  return typeof number === "number" && Number.isFinite(number) ? number : undefined;
}

/** What is known of an expression that is a column, or a cast of one. */
export function estimateOfExpr(expr: Expr, { columns }: Estimate): ColumnEstimate | undefined {
  if (expr.kind === "column") return columns.get(expr.id);
  const source = expr.kind === "cast" && expr.input.kind === "column" ? columns.get(expr.input.id) : undefined;
  return source && { ...source, min: undefined, max: undefined };
}

/** What to assume of a value of which nothing is known: that it may differ in every row. */
export function unknownColumn(rows: number): ColumnEstimate {
  return { distinct: Math.max(1, rows), isKnown: false, table: { rows } };
}
