import { SparkError } from "../../../errors.js";
import {
  arrayType,
  BOOLEAN,
  type DataType,
  field,
  type MapType,
  mapType,
  STRING,
  structType,
} from "../../types/data-type.js";
import type { MapValue, Value } from "../../types/value.js";
import { commonType } from "../coerce.js";
import { scalar, type TypeRule } from "../definition.js";
import { splitter } from "../regex/split.js";
import { mismatch, typeList, unexpectedType } from "../type-errors.js";
import { expectArity, typesOf } from "../type-rules.js";
import { arrayOrNull, type Elements, expectKeyType, mapOrNull, sharedType } from "./arguments.js";
import { mapBuilder } from "./create.js";
import { finderOf } from "./search.js";

function ofMap(returns: (type: MapType) => DataType): TypeRule {
  return (args, context) => {
    expectArity(args, context, 1);
    const type = mapOrNull(args, 0, context);
    return { parameters: [type], returns: returns(type) };
  };
}

export const map_keys = scalar({
  summary: "An array of a map's keys.",
  signature: ofMap(({ key }) => arrayType(key)),
  neverFails: true,
  evaluate: ({ keys }: MapValue) => keys,
  inline: ([map]) => `${map}.keys`,
  resultHint: "keys",
  example: ["map_keys(map('x', 4, 'y', 7))", "[x, y]"],
});

export const map_values = scalar({
  summary: "An array of a map's values.",
  signature: ofMap(({ value }) => arrayType(value)),
  neverFails: true,
  evaluate: ({ values }: MapValue) => values,
  inline: ([map]) => `${map}.values`,
  resultHint: "values",
  example: ["map_values(map('x', 4, 'y', 7))", "[4, 7]"],
});

export const map_entries = scalar({
  summary: "An array of a map's entries, as structs of `key` and `value`.",
  signature: ofMap(({ key, value, valueContainsNull }) =>
    arrayType(structType([field("key", key, false), field("value", value, valueContainsNull)]), false),
  ),
  neverFails: true,
  evaluate: ({ keys, values }: MapValue) => keys.map((key, i) => [key, values[i]]),
  example: ["map_entries(map('x', 4))", "[{x, 4}]"],
});

export const map_contains_key = scalar({
  summary: "Whether a map has a key.",
  textArguments: [1],
  signature(args, context) {
    expectArity(args, context, 2);
    if (args.some(({ type }) => type.kind === "void")) {
      throw mismatch("NULL_TYPE", "an argument is an untyped null; cast it", context);
    }
    const type = mapOrNull(args, 0, context);
    const key = sharedType(type.key, args[1].type, "MAP_FUNCTION_DIFF_TYPES", context);
    return { parameters: [{ ...type, key }, key], returns: BOOLEAN };
  },
  neverFails: true,
  prepare({ args }) {
    const find = finderOf(args[1].type);
    return ({ keys }: MapValue, key: Value) => find(keys, key) >= 0;
  },
  resultHint: "boolean",
  example: ["map_contains_key(map('x', 4), 'y')", "false"],
});

export const map_from_arrays = scalar({
  summary: "A map of an array of keys and an array of as many values.",
  signature(args, context) {
    expectArity(args, context, 2);
    const [keys, values] = args.map((_, i) => arrayOrNull(args, i, context));
    expectKeyType(keys.element, context);
    return { parameters: [keys, values], returns: mapType(keys.element, values.element, values.containsNull) };
  },
  prepare({ type }) {
    const build = mapBuilder(type as MapType);
    return (keys: Elements, values: Elements) => {
      if (keys.length === values.length) return build(keys, values);
      const detail = `A map needs a value for each key, but there are ${keys.length} keys and ${values.length} values.`;
      throw new SparkError("MAP_KEY_VALUE_DIFF_SIZES", detail);
    };
  },
  example: ["map_from_arrays(array('x', 'y'), array(4, 7))", "{x -> 4, y -> 7}"],
});

export const map_from_entries = scalar({
  summary: "A map of an array of structs, each a key and a value. It is null if one of them is.",
  signature(args, context) {
    expectArity(args, context, 1);
    const { type } = args[0];
    if (type.kind !== "array" || type.element.kind !== "struct" || type.element.fields.length !== 2) {
      throw unexpectedType(args, 0, "an ARRAY of STRUCT with two fields", context);
    }
    const [key, value] = type.element.fields;
    expectKeyType(key.type, context);
    return { parameters: [type], returns: mapType(key.type, value.type, value.nullable), nullable: type.containsNull };
  },
  prepare({ type }) {
    const build = mapBuilder(type as MapType);
    return (entries: readonly (Elements | null)[]) => {
      if (entries.includes(null)) return null;
      const pairs = entries as readonly Elements[];
      return build(
        pairs.map(([key]) => key),
        pairs.map(([, value]) => value),
      );
    };
  },
  example: ["map_from_entries(array(struct('x', 4), struct('y', 7)))", "{x -> 4, y -> 7}"],
});

export const map_concat = scalar({
  summary: "A map of the entries of all the maps, which must not share a key.",
  signature(args, context) {
    if (args.some(({ type }) => type.kind !== "map")) {
      throw mismatch("MAP_CONCAT_DIFF_TYPES", `it takes only maps, not ${typeList(typesOf(args))}`, context);
    }
    const type = args.length === 0 ? mapType(STRING, STRING) : commonType(args, context);
    return { parameters: args.map(() => type), returns: type };
  },
  prepare({ type }) {
    const build = mapBuilder(type as MapType);
    return (...maps: MapValue[]) =>
      build(
        maps.flatMap(({ keys }) => keys),
        maps.flatMap(({ values }) => values),
      );
  },
  resultHint: "any",
  example: ["map_concat(map('x', 4), map('y', 7))", "{x -> 4, y -> 7}"],
});

const TEXT_MAP = mapType(STRING, STRING);

export const str_to_map = scalar({
  summary: "Splits text into entries, and each into a key and a value, at patterns that default to `,` and `:`.",
  signature: [[STRING, STRING, STRING], TEXT_MAP],
  optional: 2,
  prepare() {
    const build = mapBuilder(TEXT_MAP);
    const [splitEntries, splitEntry] = [splitter("str_to_map"), splitter("str_to_map")];
    return (text: string, betweenEntries = ",", afterKey = ":") => {
      const pairs = splitEntries(text, betweenEntries, -1).map((entry) => splitEntry(entry, afterKey, 2));
      return build(
        pairs.map(([key]) => key),
        pairs.map((pair) => pair.at(1) ?? null),
      );
    };
  },
  example: ["str_to_map('x=4;y', ';', '=')", "{x -> 4, y -> null}"],
});
