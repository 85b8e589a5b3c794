import { comparatorOf, keyOf } from "../../types/compare.js";
import { type ArrayType, BIGINT, BOOLEAN, type DataType, INT } from "../../types/data-type.js";
import type { Value } from "../../types/value.js";
import { type CallSite, scalar, type TypeRule } from "../definition.js";
import { mismatch } from "../type-errors.js";
import { arrayArgument, expectArity, expectOrderable } from "../type-rules.js";
import { type Elements, ofArray, sharedType } from "./arguments.js";

function ofArrayAndSought(returns: (type: ArrayType) => DataType): TypeRule {
  return (args, context) => {
    expectArity(args, context, 2);
    if (args.some(({ type }) => type.kind === "void")) {
      throw mismatch("NULL_TYPE", "an argument is an untyped null; cast it", context);
    }
    const given = arrayArgument(args, 0, context);
    const element = sharedType(given.element, args[1].type, "ARRAY_FUNCTION_DIFF_TYPES", context);
    expectOrderable(element, context);
    const type = { ...given, element };
    return { parameters: [type, element], returns: returns(type) };
  };
}

/** Gives the first position of a value, or -1. */
export function finderOf(type: DataType): (elements: Elements, sought: Value) => number {
  const identity = keyOf(type);
  const order = comparatorOf(type);
  return (elements, sought) => {
    // Most values are their own keys, and then equal only to themselves.
    if (identity(sought) === sought) return elements.indexOf(sought);
    return elements.findIndex((element) => order(element, sought) === 0);
  };
}

export const array_contains = scalar({
  summary: "Whether an array holds a value. It is null if the array does not, but holds a null.",
  textArguments: [1],
  signature(args, context) {
    const signature = ofArrayAndSought(() => BOOLEAN)(args, context);
    return { ...signature, nullable: (args[0].type as ArrayType).containsNull };
  },
  neverFails: true,
  prepare({ args }) {
    const find = finderOf(args[1].type);
    return (elements: Elements, sought: Value) =>
      find(elements, sought) >= 0 || (elements.includes(null) ? null : false);
  },
  resultHint: "boolean?",
  example: ["array_contains(array(4, 7), 7)", "true"],
});

export const array_position = scalar({
  summary: "Where a value first is in an array, from 1, or 0 if it is not there.",
  textArguments: [1],
  signature: ofArrayAndSought(() => BIGINT),
  neverFails: true,
  prepare({ args }) {
    const find = finderOf(args[1].type);
    return (elements: Elements, sought: Value) => find(elements, sought) + 1;
  },
  resultHint: "int",
  example: ["array_position(array(4, 7, 7), 7)", "2"],
});

export const array_remove = scalar({
  summary: "An array without the elements that equal a value.",
  textArguments: [1],
  signature: ofArrayAndSought((type) => type),
  neverFails: true,
  prepare({ args }) {
    const order = comparatorOf(args[1].type);
    return (elements: Elements, unwanted: Value) => elements.filter((element) => order(element, unwanted) !== 0);
  },
  resultHint: "first",
  example: ["array_remove(array(7, 4, NULL, 7), 7)", "[4, null]"],
});

export const array_size = scalar({
  summary: "The number of elements in an array.",
  signature: ofArray(() => INT),
  neverFails: true,
  evaluate: (elements: Elements) => elements.length,
  inline: ([elements]) => `${elements}.length`,
  resultHint: "int",
  example: ["array_size(array(4, NULL))", "2"],
});

const ofOrderedElements = ofArray(({ element }, context) => {
  expectOrderable(element, context);
  return element;
});

function extreme(sign: 1 | -1, { type }: CallSite): (elements: Elements) => Value {
  const order = comparatorOf(type);
  return (elements) => {
    let best: Value = null;
    for (const element of elements) {
      if (element !== null && (best === null || order(element, best) * sign > 0)) best = element;
    }
    return best;
  };
}

export const array_min = scalar({
  summary: "An array's least element, without its nulls.",
  signature: ofOrderedElements,
  givesNull: true,
  neverFails: true,
  prepare: (site) => extreme(-1, site),
  resultHint: "element?",
  example: ["array_min(array(7, NULL, 4))", "4"],
});

export const array_max = scalar({
  summary: "An array's greatest element, without its nulls.",
  signature: ofOrderedElements,
  givesNull: true,
  neverFails: true,
  prepare: (site) => extreme(1, site),
  resultHint: "element?",
  example: ["array_max(array(7, NULL, 4))", "7"],
});
