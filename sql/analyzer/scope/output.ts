import { assign, passThrough, project } from "../../plan/build.js";
import type { Expr } from "../../plan/expr.js";
import type { Assignment, Plan } from "../../plan/plan.js";
import { outputOf } from "../../plan/plan-tree.js";
import type { Outcome } from "./environment.js";

/** The plan with exactly the visible columns, in their order. */
export function visiblePlan({ plan, scope }: Outcome): Plan {
  const { columns } = scope;
  const output = outputOf(plan);
  const same = output.length === columns.length && output.every(({ id }, i) => id === columns[i].id);
  return same ? plan : project(plan, columns.map(passThrough));
}

/** The plan with one value in the place of each of its columns. */
export function withValues(plan: Plan, values: readonly Expr[]): Plan {
  const output = outputOf(plan);
  if (values.every((value, i) => value === output[i])) return plan;
  const columns = output.map((column, i) =>
    values[i] === column ? passThrough(column) : assign(column.name, values[i]),
  );
  return project(plan, columns);
}

export function appendColumns(plan: Plan, columns: readonly Assignment[]): Plan {
  return columns.length === 0 ? plan : project(plan, [...outputOf(plan).map(passThrough), ...columns]);
}
