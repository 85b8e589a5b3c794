import { operandsOf } from "../../plan/expr-tree.js";
import type { Expr } from "../../plan/expr.js";
import { arrayType, type DataType, isNested, mapType, structType } from "../../types/data-type.js";

/** What is read of a value: all of it, or these fields of the structs in it, through any arrays and maps' values. */
export type Need = "all" | ReadonlyMap<number, Need>;

const NO_FIELDS: Need = new Map();
const PICKS_ENTRY = new Set(["array_item", "map_item", "get", "element_at", "try_element_at"]);
const EXPLODES = new Set(["explode", "explode_outer", "posexplode", "posexplode_outer"]);

/** Whether a call gives entries of its first argument as they are. */
export function givesEntries(expr: Expr): boolean {
  return expr.kind === "call" ? PICKS_ENTRY.has(expr.name) : expr.kind === "generator" && EXPLODES.has(expr.name);
}

/** The position of the field that `s.a` picks from a struct, or from each struct of an array. */
export function pickedField(expr: Expr): number | undefined {
  if (expr.kind === "field") return expr.index;
  const position = expr.kind === "call" && expr.name === "array_fields" ? expr.args[1] : undefined;
  return position?.kind === "literal" ? Number(position.value) : undefined;
}

/** What a plan reads of each nested column. */
export class Needs {
  private readonly byColumn = new Map<number, Need>();

  of(id: number): Need {
    return this.byColumn.get(id) ?? NO_FIELDS;
  }

  add(root: Expr, rootNeed: Need): void {
    const pending = [{ expr: root, need: rootNeed }];
    for (const { expr, need } of pending) {
      if (expr.kind === "column" && isNested(expr.type)) this.byColumn.set(expr.id, merged(this.of(expr.id), need));
      operandsOf(expr).forEach((operand, i) => {
        pending.push({ expr: operand, need: i === 0 ? needOfFirstOperand(expr, need) : "all" });
      });
    }
  }
}

function needOfFirstOperand(expr: Expr, need: Need): Need {
  const position = pickedField(expr);
  if (position !== undefined) return new Map([[position, isNested(expr.type) ? need : "all"]]);
  if (givesEntries(expr)) return need;
  const seesNoEntry =
    expr.kind === "isNull" || expr.kind === "isNotNull" || (expr.kind === "call" && expr.name === "size");
  return seesNoEntry ? NO_FIELDS : "all";
}

function merged(a: Need, b: Need): Need {
  if (a === "all" || b === "all") return "all";
  const fields = new Map(a);
  for (const [position, need] of b) fields.set(position, merged(a.get(position) ?? NO_FIELDS, need));
  return fields;
}

/** The type without the fields that are not needed, or the same object if all are. */
export function narrowType(type: DataType, need: Need): DataType {
  if (need === "all") return type;
  if (type.kind === "array") {
    const element = narrowType(type.element, need);
    return element === type.element ? type : arrayType(element, type.containsNull);
  }
  if (type.kind === "map") {
    const value = narrowType(type.value, need);
    return value === type.value ? type : mapType(type.key, value, type.valueContainsNull);
  }
  // Readers find fields by name, in any case.
  if (type.kind !== "struct" || new Set(type.fields.map(({ name }) => name.toLowerCase())).size < type.fields.length) {
    return type;
  }
  // One field always stays, since it is what tells a reader whether the struct is null.
  const fields = type.fields.flatMap((one, i) => {
    const own = need.size === 0 && i === 0 ? NO_FIELDS : need.get(i);
    return own ? [{ ...one, type: narrowType(one.type, own) }] : [];
  });
  const isSame = fields.length === type.fields.length && fields.every((one, i) => one.type === type.fields[i].type);
  return isSame ? type : structType(fields);
}
