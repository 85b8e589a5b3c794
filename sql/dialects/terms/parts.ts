import type { Term } from "../../plan/unresolved-expr.js";
import { termOperands } from "../../plan/unresolved-tree.js";

/** The term and all the terms under it, without entering subqueries. */
export function partsOf(term: Term): Term[] {
  const parts = [term];
  for (const part of parts) for (const operand of termOperands(part)) parts.push(operand);
  return parts;
}

/** Equal for terms that are written alike, wherever they stand. */
export function shapeOf(term: Term): string {
  return JSON.stringify(term, (name, value: unknown) => {
    if (name === "at") return undefined;
    return typeof value === "bigint" ? String(value) : value;
  });
}
