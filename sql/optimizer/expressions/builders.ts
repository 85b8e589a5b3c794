import { bindAggregate } from "../../functions/bind-aggregate.js";
import { and, compare, isLiteral, literal } from "../../plan/build.js";
import type { AggregateCall, Expr } from "../../plan/expr.js";
import { BIGINT } from "../../types/data-type.js";
import type { ValueSettings } from "../../types/value.js";

export function countRows(): AggregateCall {
  return { kind: "aggregate", name: "count", args: [], distinct: false, type: BIGINT, nullable: false };
}

export function choose(when: Expr, result: Expr, otherwise: Expr = literal(null, result.type)): Expr {
  if (isLiteral(when, true)) return result;
  const nullable = result.nullable || otherwise.nullable;
  return { kind: "case", branches: [{ when, result }], otherwise, type: result.type, nullable };
}

export function coalesce(value: Expr, fallback: Expr): Expr {
  return { kind: "coalesce", operands: [value, fallback], type: value.type, nullable: fallback.nullable };
}

/** Compares two rows, position by position. */
export function rowsMatch(operator: "=" | "<=>" | "mayEqual", left: readonly Expr[], right: readonly Expr[]): Expr {
  return and(left.map((value, i) => compare(value.nullable || right[i].nullable ? operator : "=", value, right[i])));
}

/** An aggregate's `result`, which is null where it saw no rows, mended to be what it gives for none: 0 for `count`. */
export function orResultOfNoRows(result: Expr, call: AggregateCall, settings: ValueSettings): Expr {
  const { accumulator } = bindAggregate(call, settings);
  const value = accumulator.finish(accumulator.initial());
  return value === null ? result : coalesce(result, literal(value, call.type));
}
