import type { Expr } from "../../plan/expr.js";
import { BOOLEAN, type DataType, VOID } from "../../types/data-type.js";
import type { CallContext } from "../definition.js";
import { unexpectedType } from "../type-errors.js";

// Lambdas are bound before the call is checked. An argument of the wrong kind gives untyped parameters here, and is
// then refused by the signature.

export function elementOf(array: Expr | undefined): DataType {
  return array?.type.kind === "array" ? array.type.element : VOID;
}

export function keyAndValueOf(map: Expr | undefined): [key: DataType, value: DataType] {
  return map?.type.kind === "map" ? [map.type.key, map.type.value] : [VOID, VOID];
}

export function predicateArgument(args: readonly Expr[], position: number, context: CallContext): DataType {
  const { kind } = args[position].type;
  if (kind === "boolean" || kind === "void") return BOOLEAN;
  throw unexpectedType(args, position, "a lambda that gives BOOLEAN", context);
}
