import { type Key, keyOf } from "../../types/compare.js";
import { arrayType } from "../../types/data-type.js";
import type { Value } from "../../types/value.js";
import { type Accumulator, aggregate, type CallSite, type TypeRule } from "../definition.js";
import { mismatch } from "../type-errors.js";
import { expectArity, holdsKind } from "../type-rules.js";

const toArray: TypeRule = (args, context) => {
  expectArity(args, context, 1);
  return { parameters: [args[0].type], returns: arrayType(args[0].type, false) };
};

export function listCollector({ type }: CallSite): Accumulator<Value[]> {
  return {
    stateType: type,
    initial: () => [],
    update(values, value: Value) {
      values.push(value);
      return values;
    },
    merge(values, later) {
      for (const value of later) values.push(value);
      return values;
    },
    finish: (values) => values.slice(),
  };
}

function setCollector({ args, type }: CallSite): Accumulator<Map<Key, Value>> {
  const key = keyOf(args[0].type);
  const addAll = (seen: Map<Key, Value>, values: Iterable<Value>): Map<Key, Value> => {
    for (const value of values) seen.set(key(value), value);
    return seen;
  };
  return {
    stateType: type,
    initial: () => new Map(),
    update: (seen, value: Value) => seen.set(key(value), value),
    merge: (seen, later) => addAll(seen, later.values()),
    finish: (seen) => [...seen.values()],
    save: (seen) => [...seen.values()],
    load: (saved) => addAll(new Map(), saved as readonly Value[]),
  };
}

export const collect_list = aggregate({
  summary: "An array of the values that are not null.",
  aliases: ["array_agg"],
  signature: toArray,
  neverNull: true,
  prepare: listCollector,
  resultHint: "list!",
  example: ["SELECT collect_list(x) FROM VALUES (4), (NULL), (4) AS t(x)", "[4, 4]"],
});

export const collect_set = aggregate({
  summary: "An array of the distinct values that are not null, in no set order.",
  signature(args, context) {
    const signature = toArray(args, context);
    if (!holdsKind(args[0].type, ["map"])) return signature;
    throw mismatch("UNSUPPORTED_INPUT_TYPE", "maps cannot be compared, so a set cannot hold them", context);
  },
  neverNull: true,
  prepare: setCollector,
  resultHint: "list!",
  example: ["SELECT collect_set(x) FROM VALUES (4), (NULL), (4) AS t(x)", "[4]"],
});
