import { type Key, keyOf } from "../../types/compare.js";
import { type ArrayType, arrayType, BOOLEAN } from "../../types/data-type.js";
import type { Value } from "../../types/value.js";
import { type CallSite, scalar, type TypeRule } from "../definition.js";
import { mismatch, typeList } from "../type-errors.js";
import { expectArity, expectOrderable, typesOf } from "../type-rules.js";
import { type Elements, ofArray, sharedType } from "./arguments.js";

type Identity = (value: Value) => Key;

function identityOf({ args }: CallSite): Identity {
  return keyOf((args[0].type as ArrayType).element);
}

/** The first of each group of equal elements, other than those already `seen`. */
function unseen(elements: Elements, identity: Identity, seen = new Set<Key>()): Value[] {
  return elements.filter((element) => seen.size < seen.add(identity(element)).size);
}

function keysOf(elements: Elements, identity: Identity): Set<Key> {
  const keys = new Set<Key>();
  for (const element of elements) keys.add(identity(element));
  return keys;
}

function ofTwoArrays(containsNull: (left: boolean, right: boolean) => boolean): TypeRule {
  return (args, context) => {
    expectArity(args, context, 2);
    const types = typesOf(args);
    const [left, right] = types;
    if (left.kind !== "array" || right.kind !== "array") {
      throw mismatch("BINARY_ARRAY_DIFF_TYPES", `it takes two arrays, not ${typeList(types, " and ")}`, context);
    }
    const element = sharedType(left.element, right.element, "BINARY_ARRAY_DIFF_TYPES", context);
    expectOrderable(element, context);
    const returns = arrayType(element, containsNull(left.containsNull, right.containsNull));
    return { parameters: [left, right].map((type) => ({ ...type, element })), returns };
  };
}

export const array_distinct = scalar({
  summary: "An array without its repeated elements.",
  signature: ofArray((type, context) => {
    expectOrderable(type.element, context);
    return type;
  }),
  neverFails: true,
  prepare(site) {
    const identity = identityOf(site);
    return (elements: Elements) => unseen(elements, identity);
  },
  resultHint: "first",
  example: ["array_distinct(array(7, 4, 7))", "[7, 4]"],
});

export const array_union = scalar({
  summary: "The elements of either array, each once.",
  signature: ofTwoArrays((left, right) => left || right),
  neverFails: true,
  prepare(site) {
    const identity = identityOf(site);
    return (left: Elements, right: Elements) => unseen([...left, ...right], identity);
  },
  example: ["array_union(array(7, 4), array(4, 9))", "[7, 4, 9]"],
});

export const array_intersect = scalar({
  summary: "The elements that both arrays hold, each once.",
  signature: ofTwoArrays((left, right) => left && right),
  neverFails: true,
  prepare(site) {
    const identity = identityOf(site);
    return (left: Elements, right: Elements) => {
      const wanted = keysOf(right, identity);
      return left.filter((element) => wanted.delete(identity(element)));
    };
  },
  example: ["array_intersect(array(7, 4, 4), array(4, 9))", "[4]"],
});

export const array_except = scalar({
  summary: "The elements of the first array that the second lacks, each once.",
  signature: ofTwoArrays((left) => left),
  neverFails: true,
  prepare(site) {
    const identity = identityOf(site);
    return (left: Elements, right: Elements) => unseen(left, identity, keysOf(right, identity));
  },
  example: ["array_except(array(7, 4, 7), array(4, 9))", "[7]"],
});

export const arrays_overlap = scalar({
  summary: "Whether two arrays share an element. It is null if they do not, neither is empty, and one holds a null.",
  signature(args, context) {
    const { parameters, returns } = ofTwoArrays((left, right) => left || right)(args, context);
    return { parameters, returns: BOOLEAN, nullable: (returns as ArrayType).containsNull };
  },
  neverFails: true,
  prepare(site) {
    const identity = identityOf(site);
    return (left: Elements, right: Elements) => {
      if (left.length === 0 || right.length === 0) return false;
      const keys = keysOf(right, identity);
      if (left.some((element) => element !== null && keys.has(identity(element)))) return true;
      return keys.has(null) || left.includes(null) ? null : false;
    };
  },
  resultHint: "boolean?",
  example: ["arrays_overlap(array(7, 4), array(4, 9))", "true"],
});
