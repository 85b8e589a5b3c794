import type { Expr } from "../../plan/expr.js";
import { arrayType, type DataType, INT, VOID } from "../../types/data-type.js";
import type { Value } from "../../types/value.js";
import { scalar } from "../definition.js";
import { arrayArgument, expectArity } from "../type-rules.js";

/** A first argument that is no array gives untyped elements here, and is then refused by the signature. */
function elementAndIndex([array]: readonly (Expr | undefined)[]): DataType[] {
  return [array?.type.kind === "array" ? array.type.element : VOID, INT];
}

export const transform = scalar({
  summary: "Applies a lambda to each element of an array. A second parameter receives the index, from 0.",
  lambdaParameters: elementAndIndex,
  signature(args, context) {
    expectArity(args, context, 2);
    const { type, nullable } = args[1];
    return { parameters: [arrayArgument(args, 0, context), type], returns: arrayType(type, nullable), lambdas: [1] };
  },
  neverFails: true,
  evaluate: (elements: readonly Value[], change: (element: Value, index: number) => Value) =>
    elements.map((element, index) => change(element, index)),
  example: ["transform(array(4, 7), (x, i) -> x * 10 + i)", "[40, 71]"],
});
