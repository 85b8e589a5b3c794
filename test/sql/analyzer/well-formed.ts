import type { ColumnRef, Expr } from "../../../sql/plan/expr.js";
import { operandsOf, partsOf } from "../../../sql/plan/expr-tree.js";
import type { Plan } from "../../../sql/plan/plan.js";
import { exprsOf, inputsOf, outputOf } from "../../../sql/plan/plan-tree.js";
import { sameType } from "../../../sql/types/data-type.js";

const HOME_OF_CALL: Record<string, Plan["kind"]> = { aggregate: "aggregate", window: "window", generator: "generate" };

/** The ways in which a plan breaks what the optimizer relies on. */
export function faultsOf(root: Plan): string[] {
  const faults: string[] = [];
  const defined = new Set<number>();
  const pending = [{ plan: root, outer: [] as readonly ColumnRef[] }];
  for (const { plan, outer } of pending) {
    const inputs = inputsOf(plan);
    const below = inputs.flatMap(outputOf);
    const own = new Set(below.map(({ id }) => id));
    const visible = new Map([...outer, ...below].map((column) => [column.id, column]));
    const output = outputOf(plan);
    if (new Set(output.map(({ id }) => id)).size < output.length) faults.push(`${plan.kind} outputs an id twice`);
    for (const { id, name } of output.filter((column) => !own.has(column.id))) {
      if (defined.has(id)) faults.push(`${name} is defined twice`);
      defined.add(id);
    }
    inputs.forEach((input, i) => {
      const isLateral = plan.kind === "join" && plan.lateral && i === 1;
      pending.push({ plan: input, outer: isLateral ? [...outer, ...outputOf(inputs[0])] : outer });
    });
    for (const expr of exprsOf(plan)) {
      const inner = HOME_OF_CALL[expr.kind] === plan.kind ? operandsOf(expr) : [expr];
      for (const part of inner.flatMap(partsOf)) {
        if (part.kind in HOME_OF_CALL) faults.push(`${part.kind} call inside ${plan.kind}`);
        if (part.kind === "subquery") pending.push({ plan: part.plan, outer: [...visible.values()] });
        if (part.kind !== "column") continue;
        const source = visible.get(part.id);
        if (!source) faults.push(`${plan.kind} reads ${part.name}, which it cannot see`);
        else if (!holds(part, source)) faults.push(`${plan.kind} misstates ${part.name}`);
      }
    }
    for (const [column, value] of fillings(plan)) {
      if (!holds(column, value)) faults.push(`${plan.kind}'s ${column.name} cannot hold its value`);
    }
  }
  return faults;
}

function holds(column: ColumnRef, value: Expr): boolean {
  return sameType(column.type, value.type) && (column.nullable || !value.nullable);
}

function fillings(plan: Plan): [ColumnRef, Expr][] {
  const byPosition = (row: readonly Expr[]) => row.map((value, i): [ColumnRef, Expr] => [outputOf(plan)[i], value]);
  if (plan.kind === "union") return plan.inputs.map(outputOf).flatMap(byPosition);
  if (plan.kind === "expand") return plan.projections.flatMap(byPosition);
  if (plan.kind === "project") return byPosition(exprsOf(plan));
  return plan.kind === "aggregate" ? byPosition(exprsOf(plan)) : [];
}
