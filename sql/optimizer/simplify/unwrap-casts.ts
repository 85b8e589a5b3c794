import { compare, literal } from "../../plan/build.js";
import type { Expr } from "../../plan/expr.js";
import { castCanFail, casterOf } from "../../types/cast.js";
import { type DataType, isIntegral } from "../../types/data-type.js";
import type { ValueSettings } from "../../types/value.js";
import { mirrored } from "../expressions/comparisons.js";
import type { ExprRule } from "../rule.js";

/** `cast(a AS bigint) < 5L` becomes `a < 5`, which needs no cast for each row and which a scan can skip by. */
export const unwrapCasts: ExprRule = {
  name: "unwrapCasts",
  simplify(expr, { settings }) {
    if (expr.kind === "in") {
      const narrow = narrowed(expr.input, expr.list, settings);
      return narrow ? { ...expr, ...narrow } : expr;
    }
    if (expr.kind !== "compare") return expr;
    const isTurned = expr.left.kind === "literal";
    const narrow = isTurned ? narrowed(expr.right, [expr.left], settings) : narrowed(expr.left, [expr.right], settings);
    return narrow ? compare(isTurned ? mirrored(expr.operator) : expr.operator, narrow.input, narrow.list[0]) : expr;
  },
};

function narrowed(
  cast: Expr,
  constants: readonly Expr[],
  settings: ValueSettings,
): { input: Expr; list: Expr[] } | undefined {
  if (cast.kind !== "cast" || !keepsEveryValue(cast.input.type, cast.type)) return undefined;
  const { input, type } = cast;
  const [down, up] = [casterOf(type, input.type, "try", settings), casterOf(input.type, type, "try", settings)];
  const list: Expr[] = [];
  for (const constant of constants) {
    if (constant.kind !== "literal" || constant.value === null) return undefined;
    const value = down(constant.value);
    if (value === null || up(value) !== constant.value) return undefined;
    list.push(literal(value, input.type));
  }
  return { input, list };
}

function keepsEveryValue(from: DataType, to: DataType): boolean {
  const [fromScale, toScale] = [scaleOf(from), scaleOf(to)];
  return fromScale !== undefined && toScale !== undefined && fromScale <= toScale && !castCanFail(from, to, "ansi");
}

function scaleOf(type: DataType): number | undefined {
  if (type.kind === "decimal") return type.scale;
  return isIntegral(type) ? 0 : undefined;
}
