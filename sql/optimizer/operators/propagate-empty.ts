import { conjuncts, FALSE, isLiteral, literal, project } from "../../plan/build.js";
import type { Expr } from "../../plan/expr.js";
import { outputOf } from "../../plan/plan-tree.js";
import type { Join, Plan, Union } from "../../plan/plan.js";
import { outputIds } from "../expressions/columns.js";
import { ignoresUnmatched } from "../plans/traits.js";
import type { Rule } from "../rule.js";

/** Removes work on rows that cannot exist, and filters that keep everything. */
export const propagateEmpty: Rule = {
  name: "propagateEmpty",
  rewrite(plan) {
    if (plan.kind === "join") return simplifyJoin(plan);
    if (plan.kind === "union") return simplifyUnion(plan);
    if (plan.kind === "filter" && isLiteral(plan.condition, true)) return plan.input;
    return givesNothing(plan) ? emptied(plan) : plan;
  },
};

function isEmpty(plan: Plan): boolean {
  return plan.kind === "values" && plan.rows.length === 0;
}

function emptied(plan: Plan): Plan {
  return { kind: "values", output: outputOf(plan), rows: [] };
}

function neverHolds(condition: Expr): boolean {
  return conjuncts(condition).some((part) => part.kind === "literal" && part.value !== true);
}

function givesNothing(plan: Plan): boolean {
  if (plan.kind === "filter" && neverHolds(plan.condition)) return true;
  if (plan.kind === "limit" && plan.count === 0) return true;
  // Totals give a row for no input, and a repartition promises its number of partitions.
  if ((plan.kind === "aggregate" && plan.groups.length === 0) || plan.kind === "repartition") return false;
  return "input" in plan && isEmpty(plan.input);
}

function simplifyUnion(plan: Union): Plan {
  const inputs = plan.inputs.filter((input) => !isEmpty(input));
  if (inputs.length === plan.inputs.length) return plan;
  if (inputs.length === 0) return emptied(plan);
  if (inputs.length > 1) return { ...plan, inputs };
  return project(
    inputs[0],
    outputOf(inputs[0]).map((value, i) => ({ column: plan.output[i], value })),
  );
}

function simplifyJoin(plan: Join): Plan {
  const { type, left, right, condition, mark } = plan;
  if (!isEmpty(left) && !isEmpty(right) && !neverHolds(condition)) return plan;
  const keepsLeft = !isEmpty(left) && !ignoresUnmatched(type, "left");
  const keepsRight = !isEmpty(right) && !ignoresUnmatched(type, "right");
  if (keepsLeft === keepsRight) return keepsLeft ? plan : emptied(plan);
  const kept = keepsLeft ? left : right;
  const own = outputIds(kept);
  const columns = outputOf(plan).map((column) => {
    const unmatched = column.id === mark?.id ? FALSE : literal(null, column.type);
    return { column, value: own.has(column.id) ? column : unmatched };
  });
  return project(kept, columns);
}
