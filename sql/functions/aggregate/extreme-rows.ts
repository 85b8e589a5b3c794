import { comparatorOf } from "../../types/compare.js";
import { arrayType, type DataType, field, structType } from "../../types/data-type.js";
import type { Value } from "../../types/value.js";
import { type Accumulator, aggregate, type CallSite, type TypeRule } from "../definition.js";
import { literalAt } from "../steps.js";
import { expectArity, expectOrderable, expectPositiveInt, typesOf } from "../type-rules.js";

const ofValueAndKey: TypeRule = (args, context) => {
  expectArity(args, context, 2, 3);
  expectOrderable(args[1].type, context);
  if (args.length === 2) return { parameters: typesOf(args), returns: args[0].type };
  expectPositiveInt(args, 2, context);
  return { parameters: typesOf(args), returns: arrayType(args[0].type) };
};

type Keyed = [value: Value, key: Value];

function keyedType(args: CallSite["args"]): DataType {
  return structType([field("value", args[0].type), field("key", args[1].type)]);
}

/** The later row wins a tie, as in Spark. */
function extremeBy({ args }: CallSite, direction: 1 | -1): Accumulator<Keyed> {
  const order = comparatorOf(args[1].type);
  const update = (best: Keyed, value: Value, key: Value): Keyed => {
    if (key === null || (best[1] !== null && order(key, best[1]) * direction < 0)) return best;
    best[0] = value;
    best[1] = key;
    return best;
  };
  return {
    stateType: keyedType(args),
    initial: () => [null, null],
    update,
    merge: (best, later) => update(best, later[0], later[1]),
    finish: (best) => best[0],
  };
}

/** The best rows so far, in order. */
function extremesBy({ args }: CallSite, direction: 1 | -1): Accumulator<Keyed[]> {
  const order = comparatorOf(args[1].type);
  const count = literalAt({ args }, 2) as number;
  const update = (best: Keyed[], value: Value, key: Value): Keyed[] => {
    if (key === null) return best;
    let place = best.length;
    while (place > 0 && order(key, best[place - 1][1]) * direction > 0) place--;
    if (place < count) best.splice(place, 0, [value, key]);
    if (best.length > count) best.pop();
    return best;
  };
  return {
    stateType: arrayType(keyedType(args)),
    initial: () => [],
    update,
    merge: (best, later) => later.reduce((all, [value, key]) => update(all, value, key), best),
    finish: (best) => (best.length === 0 ? null : best.map(([value]) => value)),
  };
}

export const min_by = aggregate({
  summary: "The first argument in the row where the second is smallest. With a count, an array from so many rows.",
  signature: ofValueAndKey,
  constants: [2],
  takesNulls: true,
  prepare: (site) => (site.args.length === 2 ? extremeBy : extremesBy)(site, -1),
  resultHint: "first?",
  example: ["SELECT min_by(name, age) FROM VALUES ('Ada', 36), ('Bo', 9) AS t(name, age)", "Bo"],
});

export const max_by = aggregate({
  summary: "The first argument in the row where the second is largest. With a count, an array from so many rows.",
  signature: ofValueAndKey,
  constants: [2],
  takesNulls: true,
  prepare: (site) => (site.args.length === 2 ? extremeBy : extremesBy)(site, 1),
  resultHint: "first?",
  example: ["SELECT max_by(name, age) FROM VALUES ('Ada', 36), ('Bo', 9) AS t(name, age)", "Ada"],
});
