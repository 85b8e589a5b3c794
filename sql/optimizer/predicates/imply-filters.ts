import { and, conjuncts, filter, or } from "../../plan/build.js";
import type { Expr } from "../../plan/expr.js";
import { PLAN_TREE } from "../../plan/plan-tree.js";
import type { Join } from "../../plan/plan.js";
import { rewriteUp } from "../../plan/tree.js";
import { outputIds, readsOnly } from "../expressions/columns.js";
import { canCopy, failsOnRows } from "../expressions/traits.js";
import { ignoresUnmatched, type Side, SIDES } from "../plans/traits.js";
import type { Pass, RuleContext } from "../rule.js";

/** A join on `(a = 1 AND x = 2) OR (a = 3 AND x = 4)` needs only the rows of one side where `a = 1 OR a = 3`. */
export const implyFilters: Pass = {
  name: "implyFilters",
  run: (root, context) =>
    rewriteUp(PLAN_TREE, root, (plan) =>
      plan.kind === "join" ? SIDES.reduce((join, side) => filterSide(join, side, context), plan) : plan,
    ),
};

function filterSide(join: Join, side: Side, { settings }: RuleContext): Join {
  const disjunctions = conjuncts(join.condition).flatMap((part) => (part.kind === "or" ? [part.operands] : []));
  if (disjunctions.length === 0 || !ignoresUnmatched(join.type, side)) return join;
  const ids = outputIds(join[side]);
  const isOwn = (part: Expr): boolean => readsOnly(part, ids) && canCopy(part) && !failsOnRows(part, settings);
  const implied = disjunctions.flatMap((operands) => {
    const branches = operands.map((branch) => conjuncts(branch).filter(isOwn));
    return branches.every((branch) => branch.length > 0) ? [or(branches.map(and))] : [];
  });
  return implied.length === 0 ? join : { ...join, [side]: filter(join[side], and(implied)) };
}
