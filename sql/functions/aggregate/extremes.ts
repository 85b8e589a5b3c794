import { comparatorOf } from "../../types/compare.js";
import { BOOLEAN, type DataType } from "../../types/data-type.js";
import type { Value } from "../../types/value.js";
import { type Accumulator, aggregate } from "../definition.js";
import { expectOrderable, sameAsArgument } from "../type-rules.js";

const ofOrderedValue = sameAsArgument((args, position, context) => {
  expectOrderable(args[position].type, context);
  return args[position].type;
});

function extreme(type: DataType, direction: 1 | -1): Accumulator<Value> {
  const order = comparatorOf(type);
  const better = (best: Value, value: Value): Value =>
    value !== null && (best === null || order(value, best) * direction > 0) ? value : best;
  return { stateType: type, initial: () => null, update: better, merge: better, finish: (best) => best };
}

export const min = aggregate({
  summary: "The smallest value.",
  signature: ofOrderedValue,
  prepare: ({ type }) => extreme(type, -1),
  resultHint: "first?",
  example: ["SELECT min(x) FROM VALUES (4), (NULL), (7) AS t(x)", "4"],
});

export const max = aggregate({
  summary: "The largest value.",
  signature: ofOrderedValue,
  prepare: ({ type }) => extreme(type, 1),
  resultHint: "first?",
  example: ["SELECT max(x) FROM VALUES (4), (NULL), (7) AS t(x)", "7"],
});

export const bool_and = aggregate({
  summary: "Whether every value is true.",
  aliases: ["every"],
  signature: [[BOOLEAN], BOOLEAN],
  prepare: () => extreme(BOOLEAN, -1),
  example: ["SELECT bool_and(x > 5) FROM VALUES (4), (NULL), (7) AS t(x)", "false"],
});

export const bool_or = aggregate({
  summary: "Whether any value is true.",
  aliases: ["any", "some"],
  signature: [[BOOLEAN], BOOLEAN],
  prepare: () => extreme(BOOLEAN, 1),
  example: ["SELECT bool_or(x > 5) FROM VALUES (4), (NULL), (7) AS t(x)", "true"],
});
