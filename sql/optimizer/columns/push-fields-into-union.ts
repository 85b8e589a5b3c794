import { assign, project } from "../../plan/build.js";
import { partsOf } from "../../plan/expr-tree.js";
import type { Expr } from "../../plan/expr.js";
import { exprsOf, outputOf } from "../../plan/plan-tree.js";
import type { Plan } from "../../plan/plan.js";
import { byPosition, substitute } from "../expressions/columns.js";
import { canCopy } from "../expressions/traits.js";
import type { Rule } from "../rule.js";
import { pickedField } from "./nested-needs.js";

/**
 * A project that picks fields of a union's structs picks them in each input, whose scans can then leave out the rest.
 */
export const pushFieldsIntoUnion: Rule = {
  name: "pushFieldsIntoUnion",
  rewrite(plan) {
    if (plan.kind !== "project" || plan.input.kind !== "union") return plan;
    const values = exprsOf(plan);
    if (!values.some(picksField) || !values.every(canCopy)) return plan;
    const { output, inputs } = plan.input;
    const projected = (input: Plan): Plan => {
      const own = byPosition(output, outputOf(input));
      return project(
        input,
        plan.columns.map(({ column, value }) => assign(column.name, substitute(value, own))),
      );
    };
    return { kind: "union", inputs: inputs.map(projected), output: outputOf(plan) };
  },
};

function picksField(expr: Expr): boolean {
  return partsOf(expr).some((part) => pickedField(part) !== undefined);
}
