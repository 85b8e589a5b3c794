import { type DataType, isNested, type StructType, typeName } from "../../sql/types/data-type.js";
import { escapeControls } from "./table.js";

const TREE_NAMES: Partial<Record<DataType["kind"], string>> = {
  tinyint: "byte",
  smallint: "short",
  int: "integer",
  bigint: "long",
};

/** A type's name in a schema's tree. */
export function treeName(type: DataType): string {
  return isNested(type) ? type.kind : (TREE_NAMES[type.kind] ?? typeName(type));
}

type Branch = readonly [label: string, type: DataType, note: string];

function branchesOf(type: DataType): Branch[] {
  switch (type.kind) {
    case "struct":
      return type.fields.map((one) => [escapeControls(one.name), one.type, ` (nullable = ${one.nullable})`]);
    case "array":
      return [["element", type.element, ` (containsNull = ${type.containsNull})`]];
    case "map":
      return [
        ["key", type.key, ""],
        ["value", type.value, ` (valueContainsNull = ${type.valueContainsNull})`],
      ];
    default:
      return [];
  }
}

/** Spark's `treeString`. A depth below 1 means every level. */
export function schemaTree(schema: StructType, depth: number): string {
  const linesOf = (parent: DataType, level: number): string[] =>
    branchesOf(parent).flatMap(([label, type, note]) => [
      ` |${"    |".repeat(level - 1)}-- ${label}: ${treeName(type)}${note}\n`,
      ...(level === depth ? [] : linesOf(type, level + 1)),
    ]);
  return `root\n${linesOf(schema, 1).join("")}`;
}
