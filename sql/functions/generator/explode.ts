import { type Field, field, INT, type StructType, structType } from "../../types/data-type.js";
import type { MapValue, Value } from "../../types/value.js";
import { type CallSite, type Documented, type GeneratorFunction, generator, type TypeRule } from "../definition.js";
import { unexpectedType } from "../type-errors.js";
import { collectionArgument, expectArity } from "../type-rules.js";

function entryColumns(leading: readonly Field[]): TypeRule {
  return (args, context) => {
    expectArity(args, context, 1);
    const type = collectionArgument(args, 0, context);
    const columns =
      type.kind === "array"
        ? [field("col", type.element, type.containsNull)]
        : [field("key", type.key, false), field("value", type.value, type.valueContainsNull)];
    return { parameters: [type], returns: structType([...leading, ...columns]) };
  };
}

function entriesOf({ args }: CallSite): (collection: never) => Value[][] {
  if (args[0].type.kind === "array") return (elements: Value[] | null) => elements?.map((element) => [element]) ?? [];
  return (map: MapValue | null) => map?.keys.map((key, i) => [key, map.values[i]]) ?? [];
}

function outerForm(inner: GeneratorFunction, name: string, example: Documented["example"]): GeneratorFunction {
  const summary = `As \`${name}\`, but a null or empty input gives one row of nulls.`;
  return { ...inner, summary, example, outer: true };
}

export const explode = generator({
  summary: "One row for each element of an array or entry of a map.",
  signature: entryColumns([]),
  unnests: "entries",
  prepare: entriesOf,
  example: ["SELECT sum(col) FROM (SELECT explode(array(4, 7)))", "11"],
});

export const posexplode = generator({
  summary: "As `explode`, with each entry's position from 0.",
  signature: entryColumns([field("pos", INT, false)]),
  unnests: "positionAndEntries",
  prepare(site) {
    const entries = entriesOf(site);
    return (collection) => entries(collection).map((entry, position) => [position, ...entry]);
  },
  example: ["SELECT col FROM (SELECT posexplode(array(4, 7))) WHERE pos = 1", "7"],
});

export const inline = generator({
  summary: "One row for each struct of an array, with a column for each field.",
  signature(args, context) {
    expectArity(args, context, 1);
    const { type } = args[0];
    if (type.kind !== "array" || type.element.kind !== "struct") {
      throw unexpectedType(args, 0, "an ARRAY of STRUCT", context);
    }
    const columns = type.element.fields.map((one) => ({ ...one, nullable: one.nullable || type.containsNull }));
    return { parameters: [type], returns: structType(columns) };
  },
  prepare({ type }) {
    const nulls = (type as StructType).fields.map(() => null);
    return (structs: (Value[] | null)[] | null) => structs?.map((struct) => struct ?? nulls) ?? [];
  },
  example: ["SELECT col2 FROM (SELECT inline(array(struct(4, 'x'), struct(7, 'y')))) WHERE col1 = 7", "y"],
});

export const explode_outer = outerForm(explode, "explode", [
  "SELECT count(*) FROM (SELECT explode_outer(array()))",
  "1",
]);

export const posexplode_outer = outerForm(posexplode, "posexplode", [
  "SELECT pos IS NULL FROM (SELECT posexplode_outer(array()))",
  "true",
]);

export const inline_outer = outerForm(inline, "inline", [
  "SELECT a IS NULL FROM (SELECT inline_outer(CAST(NULL AS ARRAY<STRUCT<a: INT>>)))",
  "true",
]);
