import { conjuncts } from "../../plan/build.js";
import type { ColumnRef, Expr } from "../../plan/expr.js";
import { columnAgainstLiteral } from "../expressions/comparisons.js";
import type { Rule } from "../rule.js";

/** These depend only on the rows before, so they stay the same when the end of a group is cut off. */
const RANKINGS = new Set(["row_number", "rank", "dense_rank"]);
/** Each group holds this many keys, in every task. */
const MAX_GROUP_LIMIT = 1000;

/** Under `rank <= k`, a window may drop the rows that cannot be among their group's first k before it sorts them. */
export const limitWindowGroups: Rule = {
  name: "limitWindowGroups",
  rewrite(plan) {
    if (plan.kind !== "filter" || plan.input.kind !== "window" || plan.input.groupLimit) return plan;
    const { calls } = plan.input;
    if (calls[0].value.orderBy.length === 0 || !calls.every(({ value }) => RANKINGS.has(value.name))) return plan;
    const limits = calls.map(({ column, value }) => ({
      count: Math.max(highestKept(plan.condition, column), 1),
      isDense: value.name === "dense_rank",
    }));
    const groupLimit = limits.reduce((best, limit) => (limit.count < best.count ? limit : best));
    return groupLimit.count > MAX_GROUP_LIMIT ? plan : { ...plan, input: { ...plan.input, groupLimit } };
  },
};

function highestKept(condition: Expr, rank: ColumnRef): number {
  const ofAlternatives = (part: Expr): number =>
    (part.kind === "or" ? part.operands : [part]).reduce((most, test) => Math.max(most, boundOf(test, rank)), 0);
  return conjuncts(condition).reduce((least, part) => Math.min(least, ofAlternatives(part)), Infinity);
}

function boundOf(test: Expr, rank: ColumnRef): number {
  if (test.kind === "in" && test.input.kind === "column" && test.input.id === rank.id) {
    return test.list.reduce((most, item) => Math.max(most, numberIn(item)), 0);
  }
  const comparison = columnAgainstLiteral(test);
  if (comparison?.column.id !== rank.id) return Infinity;
  if (comparison.operator === "<") return numberIn(comparison.literal) - 1;
  return ["<=", "=", "<=>"].includes(comparison.operator) ? numberIn(comparison.literal) : Infinity;
}

function numberIn(expr: Expr): number {
  return expr.kind === "literal" && typeof expr.value === "number" ? expr.value : Infinity;
}
