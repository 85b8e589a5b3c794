import type { Expr } from "../../plan/expr.js";
import { widerType } from "../../types/coercion.js";
import { keyOf } from "../../types/compare.js";
import { type DataType, type MapType, mapType, VOID } from "../../types/data-type.js";
import type { MapValue, Value } from "../../types/value.js";
import { expectKeyType, mapOrNull } from "../collection/arguments.js";
import { mapBuilder } from "../collection/create.js";
import { scalar } from "../definition.js";
import { mismatch, typeList } from "../type-errors.js";
import { expectArity } from "../type-rules.js";
import { keyAndValueOf, predicateArgument } from "./parameters.js";

type Lambda = (...values: Value[]) => Value;

function keyAndValue([map]: readonly (Expr | undefined)[]): DataType[] {
  return keyAndValueOf(map);
}

export const map_filter = scalar({
  summary: "The entries of a map for which a lambda of the key and the value is true.",
  lambdaParameters: keyAndValue,
  signature(args, context) {
    expectArity(args, context, 2);
    const type = mapOrNull(args, 0, context);
    return { parameters: [type, predicateArgument(args, 1, context)], returns: type, lambdas: [1] };
  },
  neverFails: true,
  evaluate({ keys, values }: MapValue, keeps: Lambda) {
    const kept = keys.map((key, i) => keeps(key, values[i]) === true);
    return { keys: keys.filter((_, i) => kept[i]), values: values.filter((_, i) => kept[i]) };
  },
  resultHint: "first",
  example: ["map_filter(map('x', 4, 'y', 7), (k, v) -> v > 5)", "{y -> 7}"],
});

export const transform_keys = scalar({
  summary: "A map whose keys are what a lambda of each key and value gives.",
  lambdaParameters: keyAndValue,
  signature(args, context) {
    expectArity(args, context, 2);
    const [type, key] = [mapOrNull(args, 0, context), args[1].type];
    expectKeyType(key, context);
    return { parameters: [type, key], returns: { ...type, key }, lambdas: [1] };
  },
  prepare({ type }) {
    const build = mapBuilder(type as MapType);
    return ({ keys, values }: MapValue, change: Lambda) =>
      build(
        keys.map((key, i) => change(key, values[i])),
        values,
      );
  },
  example: ["transform_keys(map('x', 4), (k, v) -> upper(k))", "{X -> 4}"],
});

export const transform_values = scalar({
  summary: "A map whose values are what a lambda of each key and value gives.",
  lambdaParameters: keyAndValue,
  signature(args, context) {
    expectArity(args, context, 2);
    const type = mapOrNull(args, 0, context);
    const { type: value, nullable } = args[1];
    return { parameters: [type, value], returns: mapType(type.key, value, nullable), lambdas: [1] };
  },
  neverFails: true,
  evaluate: ({ keys, values }: MapValue, change: Lambda) => ({
    keys,
    values: keys.map((key, i) => change(key, values[i])),
  }),
  example: ["transform_values(map('x', 4), (k, v) -> v * 2)", "{x -> 8}"],
});

/** The lambda is bound without the session's settings, so the keys meet in one type in either mode. */
function sharedKey([left, right]: readonly (Expr | undefined)[]): DataType | undefined {
  const [a, b] = [keyAndValueOf(left)[0], keyAndValueOf(right)[0]];
  return widerType(a, b, true, { strings: false }) ?? widerType(a, b, false);
}

export const map_zip_with = scalar({
  summary: "A map of the keys of two maps, with what a lambda of the key and both values gives.",
  lambdaParameters: (args) => [sharedKey(args) ?? VOID, keyAndValueOf(args[0])[1], keyAndValueOf(args[1])[1]],
  signature(args, context) {
    expectArity(args, context, 3);
    const maps = [mapOrNull(args, 0, context), mapOrNull(args, 1, context)];
    const key = sharedKey(args);
    const keys = maps.map((type) => type.key);
    const mixesText = key?.kind === "string" && keys.some(({ kind }) => kind !== "string" && kind !== "void");
    if (!key || (mixesText && context.settings.ansi)) {
      throw mismatch("MAP_ZIP_WITH_DIFF_TYPES", `the keys are ${typeList(keys, " and ")}; cast one map`, context);
    }
    const { type, nullable } = args[2];
    const parameters = [...maps.map((map) => ({ ...map, key })), type];
    return { parameters, returns: mapType(key, type, nullable), lambdas: [2] };
  },
  neverFails: true,
  prepare({ type }) {
    const identity = keyOf((type as MapType).key);
    return (left: MapValue, right: MapValue, combine: Lambda) => {
      const entries = new Map(left.keys.map((key, i) => [identity(key), [key, left.values[i], null]]));
      for (const [i, key] of right.keys.entries()) {
        const [known = key, value = null] = entries.get(identity(key)) ?? [];
        entries.set(identity(key), [known, value, right.values[i]]);
      }
      const all = [...entries.values()];
      return { keys: all.map(([key]) => key), values: all.map(([key, a, b]) => combine(key, a, b)) };
    };
  },
  example: ["map_zip_with(map('x', 4), map('x', 7, 'y', 9), (k, a, b) -> a + b)", "{x -> 11, y -> null}"],
});
