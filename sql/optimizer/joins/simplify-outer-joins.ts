import type { Expr } from "../../plan/expr.js";
import { overInputs } from "../../plan/plan-tree.js";
import type { JoinType, Plan } from "../../plan/plan.js";
import { outputIds } from "../expressions/columns.js";
import { rejectsNulls } from "../expressions/nulls.js";
import { ignoresUnmatched, padsSide, type Side, SIDES } from "../plans/traits.js";
import type { Rule } from "../rule.js";

/** An outer join need not pad rows with nulls when the filter or join above it drops those rows anyway. */
export const simplifyOuterJoins: Rule = {
  name: "simplifyOuterJoins",
  rewrite(plan) {
    if (plan.kind === "filter") return overInputs(plan, [tightened(plan.input, plan.condition)]);
    if (plan.kind !== "join") return plan;
    const inputs = SIDES.map((side) =>
      ignoresUnmatched(plan.type, side) ? tightened(plan[side], plan.condition) : plan[side],
    );
    return overInputs(plan, inputs);
  },
};

function tightened(plan: Plan, condition: Expr): Plan {
  if (plan.kind !== "join" || !["left", "right", "full"].includes(plan.type)) return plan;
  const staysPadded = (side: Side): boolean =>
    padsSide(plan.type, side) && !rejectsNulls(condition, outputIds(plan[side]));
  const type = joinPadding(staysPadded("left"), staysPadded("right"));
  return type === plan.type ? plan : { ...plan, type };
}

function joinPadding(left: boolean, right: boolean): JoinType {
  if (left) return right ? "full" : "right";
  return right ? "left" : "inner";
}
