import { comparatorOf } from "../../types/compare.js";
import { type ArrayType, BIGINT, BOOLEAN, STRING } from "../../types/data-type.js";
import { addExact } from "../../types/exact.js";
import type { Exact } from "../../types/value.js";
import { macro, scalar } from "../definition.js";
import { mersenneSequence } from "../math/mersenne.js";
import { seedArgument } from "../math/random.js";
import { literalAt } from "../steps.js";
import { unexpectedType } from "../type-errors.js";
import { acceptedType, expectArity, expectOrderable, sameAsArgument } from "../type-rules.js";
import { arrayOrNull, type Elements } from "./arguments.js";

export const sort_array = scalar({
  summary: "An array in ascending order with nulls first, or the other way round if the second argument is false.",
  signature(args, context) {
    expectArity(args, context, 1, 2);
    const type = arrayOrNull(args, 0, context);
    expectOrderable(type.element, context);
    const direction = args.at(1)?.type.kind ?? "boolean";
    if (direction !== "boolean" && direction !== "void") throw unexpectedType(args, 1, "BOOLEAN", context);
    return { parameters: [type, BOOLEAN], returns: type };
  },
  constants: [1],
  neverFails: true,
  prepare({ type }) {
    const order = comparatorOf((type as ArrayType).element);
    return (elements: Elements, ascends: boolean = true) => elements.toSorted(ascends ? order : (a, b) => order(b, a));
  },
  resultHint: "first",
  example: ["sort_array(array(7, NULL, 4))", "[null, 4, 7]"],
});

export const reverse = scalar({
  summary: "A string's characters, a binary's bytes or an array's elements in the opposite order.",
  signature: sameAsArgument((args, position, context) => {
    const { type } = args[position];
    return type.kind === "array" || type.kind === "binary" ? type : acceptedType(args, position, [STRING], context);
  }),
  neverFails: true,
  prepare({ type }) {
    if (type.kind === "array") return (elements: Elements) => elements.toReversed();
    if (type.kind === "binary") return (bytes: Uint8Array) => bytes.toReversed();
    return (text: string) => Array.from(text).reverse().join("");
  },
  resultHint: "text",
  example: ["reverse('stressed')", "desserts"],
});

export const shuffle = macro({
  summary: "An array in a random order. A seed gives the order that Spark gives for the same partitions.",
  expand(args, context) {
    expectArity(args, context, 1, 2);
    return context.call("seeded_shuffle", [args[0], seedArgument(args, 1, context)]);
  },
  resultHint: "first",
  example: ["sort_array(shuffle(array(7, 4, 9)))", "[4, 7, 9]"],
});

/** An even draw from 0 up to `bound`, which uses the words as Java's generators do. */
function drawBelow(bound: number, nextWord: () => number): number {
  if ((bound & -bound) === bound) return Math.floor(((nextWord() >>> 1) / 2 ** 31) * bound);
  for (;;) {
    const bits = nextWord() >>> 1;
    if (bits - (bits % bound) + bound <= 2 ** 31) return bits % bound;
  }
}

export const seeded_shuffle = scalar({
  summary: "`shuffle`, once its seed is chosen.",
  signature(args, context) {
    expectArity(args, context, 2);
    const type = arrayOrNull(args, 0, context);
    return { parameters: [type, BIGINT], returns: type };
  },
  constants: [1],
  volatile: true,
  neverFails: true,
  prepare(site) {
    const next = mersenneSequence(addExact(literalAt(site, 1) as Exact, site.partition));
    return (elements: Elements) => {
      const shuffled = [...elements];
      for (let last = 0; last < shuffled.length; last++) {
        const other = drawBelow(last + 1, next);
        shuffled[last] = shuffled[other];
        shuffled[other] = elements[last];
      }
      return shuffled;
    };
  },
  example: ["shuffle(sequence(1, 9), 7) = shuffle(sequence(1, 9), 7)", "true"],
});
