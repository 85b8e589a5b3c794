import { literal } from "../../plan/build.js";
import { operandsOf, withOperands } from "../../plan/expr-tree.js";
import type { ColumnRef, Expr } from "../../plan/expr.js";
import { exprsOf, inputsOf, mapExprs, outputOf, PLAN_TREE } from "../../plan/plan-tree.js";
import type { Plan } from "../../plan/plan.js";
import { foldTree, nodesOf, rewriteUp, sameItems } from "../../plan/tree.js";
import { arrayType, type DataType, INT, isNested, type StructType, structType } from "../../types/data-type.js";
import type { Pass } from "../rule.js";
import { givesEntries, Needs, narrowType, pickedField } from "./nested-needs.js";

/** These give their inputs' columns on as they are, or use them in expressions only. */
const TRANSPARENT = new Set<Plan["kind"]>([
  "project",
  "filter",
  "aggregate",
  "expand",
  "join",
  "sort",
  "limit",
  "topK",
  "window",
  "generate",
  "sample",
  "repartition",
]);

/** A scan reads only those fields of its structs that the plan uses, inside arrays and maps too. */
export const pruneNestedFields: Pass = {
  name: "pruneNestedFields",
  run(root) {
    const nodes = nodesOf(root, inputsOf);
    const canNarrow = (node: Plan): boolean =>
      node.kind === "scan" && node.source.readsNarrowTypes === true && node.output.some(({ type }) => isNested(type));
    if (!nodes.some(canNarrow)) return root;
    const needs = new Needs();
    for (const column of outputOf(root)) needs.add(column, "all");
    for (const node of nodes) addNeeds(node, needs);

    const types = new Map<number, DataType>();
    const typed = (column: ColumnRef, type: DataType): ColumnRef => {
      if (type === column.type) return column;
      types.set(column.id, type);
      return { ...column, type };
    };
    return rewriteUp(PLAN_TREE, root, (original): Plan => {
      if (original.kind === "scan" && canNarrow(original)) {
        const output = original.output.map((column) => typed(column, narrowType(column.type, needs.of(column.id))));
        return { ...original, output };
      }
      const node = mapExprs(original, (expr) => retyped(expr, types));
      if (node.kind === "project" && node !== original) {
        const before = exprsOf(original);
        const columns = node.columns.map(({ column, value }, i) => ({
          column: isNested(value.type) && value.type !== before[i].type ? typed(column, value.type) : column,
          value,
        }));
        return { ...node, columns };
      }
      if (node.kind !== "generate" || node === original || !givesEntries(node.generator)) return node;
      const { fields } = node.generator.type as StructType;
      return { ...node, columns: node.columns.map((column, i) => typed(column, fields[i].type)) };
    });
  },
};

function addNeeds(node: Plan, needs: Needs): void {
  if (node.kind === "project") {
    for (const { column, value } of node.columns) needs.add(value, needs.of(column.id));
  } else if (node.kind === "generate" && givesEntries(node.generator)) {
    needs.add(node.generator, needs.of(node.columns[node.columns.length - 1].id));
  } else {
    for (const expr of exprsOf(node)) needs.add(expr, "all");
  }
  if (!TRANSPARENT.has(node.kind)) for (const column of inputsOf(node).flatMap(outputOf)) needs.add(column, "all");
}

/** The expression over columns of these narrower types, in which its fields have other positions. */
function retyped(root: Expr, types: ReadonlyMap<number, DataType>): Expr {
  return foldTree<Expr, Expr>(root, operandsOf, (expr, operands, originals) => {
    if (expr.kind === "column") return types.has(expr.id) ? { ...expr, type: types.get(expr.id) ?? expr.type } : expr;
    if (sameItems(operands, originals)) return expr;
    const rebuilt = withOperands(expr, operands);
    const { type } = operands[0];
    const position = pickedField(expr);
    if (position !== undefined) return repicked(rebuilt, structIn(originals[0].type).fields[position].name);
    if (!givesEntries(expr)) return rebuilt;
    const entry = type.kind === "map" ? type.value : type.kind === "array" ? type.element : type;
    if (expr.kind !== "generator") return { ...rebuilt, type: entry };
    const { fields } = expr.type as StructType;
    return { ...rebuilt, type: structType(fields.with(-1, { ...fields[fields.length - 1], type: entry })) };
  });
}

function structIn(type: DataType): StructType {
  return (type.kind === "array" ? type.element : type) as StructType;
}

function repicked(expr: Expr, name: string): Expr {
  const [input] = operandsOf(expr);
  const { fields } = structIn(input.type);
  const before = pickedField(expr) ?? 0;
  const index = fields.at(before)?.name === name ? before : fields.findIndex((one) => one.name === name);
  const { type } = fields[index];
  if (expr.kind === "field") return { ...expr, index, type };
  const containsNull = expr.type.kind === "array" && expr.type.containsNull;
  return { ...withOperands(expr, [input, literal(index, INT)]), type: arrayType(type, containsNull) };
}
