import { assign } from "../../sql/plan/build.js";
import type { ColumnRef, Expr, SortKey } from "../../sql/plan/expr.js";
import type { Assignment } from "../../sql/plan/plan.js";
import type { ColumnOrder, Physical } from "./plan.js";

/** Turns the expressions that an operator needs into columns of its input. */
export class InputColumns {
  private readonly added: Assignment[] = [];

  constructor(private readonly input: Physical) {}

  of(expr: Expr): ColumnRef {
    if (expr.kind === "column") return expr;
    const known = this.added.find(({ value }) => value === expr);
    if (known) return known.column;
    const assignment = assign("key", expr);
    this.added.push(assignment);
    return assignment.column;
  }

  order(keys: readonly SortKey[]): ColumnOrder[] {
    return keys.map((key) => ({ ...key, value: this.of(key.value) }));
  }

  /** The input, with every column that has been asked for. */
  extended(): Physical {
    const { input, added } = this;
    if (added.length === 0) return input;
    const output = [...input.output, ...added.map(({ column }) => column)];
    return { kind: "step", input, step: { kind: "project", columns: added }, output };
  }
}
