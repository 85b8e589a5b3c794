import { assign, passThrough, project } from "../../plan/build.js";
import type { ColumnRef, Expr } from "../../plan/expr.js";
import { outputOf } from "../../plan/plan-tree.js";
import type { Assignment, Join, JoinType, Plan } from "../../plan/plan.js";
import { outputIds } from "../expressions/columns.js";

export function join(type: JoinType, left: Plan, right: Plan, condition: Expr): Join {
  return { kind: "join", type, left, right, condition };
}

/** The plan with exactly these of its columns, in this order. */
export function keepColumns(plan: Plan, columns: readonly ColumnRef[]): Plan {
  const output = outputOf(plan);
  const isSame = output.length === columns.length && output.every(({ id }, i) => id === columns[i].id);
  return isSame ? plan : project(plan, columns.map(passThrough));
}

export function addColumns(plan: Plan, added: readonly Assignment[]): Plan {
  return added.length === 0 ? plan : project(plan, [...outputOf(plan).map(passThrough), ...added]);
}

/** A column for each value, added to the plan unless the value is one of its columns already. */
export function asColumns(plan: Plan, values: readonly Expr[]): { plan: Plan; columns: ColumnRef[] } {
  const own = outputIds(plan);
  const added: Assignment[] = [];
  const columns = values.map((value) => {
    if (value.kind === "column" && own.has(value.id)) return value;
    const assignment = assign("key", value);
    added.push(assignment);
    return assignment.column;
  });
  return { plan: addColumns(plan, added), columns };
}
