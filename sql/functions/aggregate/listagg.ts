import { literal } from "../../plan/build.js";
import type { Expr } from "../../plan/expr.js";
import { comparatorOf } from "../../types/compare.js";
import { arrayType, BINARY, BOOLEAN, field, STRING, structType, VOID } from "../../types/data-type.js";
import type { Value } from "../../types/value.js";
import { type Accumulator, aggregate, type CallContext, type CallSite } from "../definition.js";
import { literalAt } from "../steps.js";
import { mismatch } from "../type-errors.js";
import { acceptedType, expectArity, expectOrderable, typesOf } from "../type-rules.js";
import { listCollector } from "./collect.js";
import { invalidWithinGroup, orderingOf } from "./within-group.js";

/**
 * After the value and the delimiter, each key of WITHIN GROUP is three arguments: itself, descending and nulls first.
 */
const FIRST_KEY = 2;
const PER_KEY = 3;

/** A value and then its keys. */
type Item = readonly Value[];

function plainArguments(args: readonly Expr[], context: CallContext): Expr[] {
  expectArity(args, context, 1, 2);
  const keys = orderingOf(context);
  const isText = ["string", "binary"].includes(args[0].type.kind);
  for (const { value } of keys) {
    expectOrderable(value.type, context);
    if (!context.distinct || (isText && context.isSame?.(value, args[0]))) continue;
    const problem = "with DISTINCT can only be ordered by its own argument, which must be a string or binary";
    throw invalidWithinGroup("MISMATCH_WITH_DISTINCT_INPUT", problem, context);
  }
  const ordering = keys.flatMap((key) => [
    key.value,
    literal(key.descending, BOOLEAN),
    literal(key.nullsFirst, BOOLEAN),
  ]);
  return [args[0], args.at(1) ?? literal(null, VOID), ...ordering];
}

function itemOrder(site: CallSite, positions: readonly number[]): (a: Item, b: Item) => number {
  const keys = positions.map((position) => ({
    compare: comparatorOf(site.args[position].type),
    direction: literalAt(site, position + 1) ? -1 : 1,
    nullsDirection: literalAt(site, position + 2) ? 1 : -1,
  }));
  return (a, b) => {
    for (let i = 1; i <= keys.length; i++) {
      const { compare, direction, nullsDirection } = keys[i - 1];
      const order = compare(a[i], b[i]);
      if (order !== 0) return order * (a[i] === null || b[i] === null ? nullsDirection : direction);
    }
    return 0;
  };
}

function joinerOf(site: CallSite): (values: readonly Value[]) => Value {
  const delimiter = literalAt(site, 1);
  if (site.type.kind === "string") return (values) => (values as string[]).join((delimiter as string | null) ?? "");
  const between = (delimiter as Uint8Array | null) ?? new Uint8Array();
  return (values) => new Uint8Array(Buffer.concat((values as Uint8Array[]).flatMap((one) => [between, one]).slice(1)));
}

function unordered(site: CallSite): Accumulator<Value[]> {
  const join = joinerOf(site);
  return {
    ...listCollector({ ...site, type: arrayType(site.type) }),
    update(values, value: Value) {
      if (value !== null) values.push(value);
      return values;
    },
    finish: (values) => (values.length === 0 ? null : join(values)),
  };
}

function ordered(site: CallSite): Accumulator<Value[]> {
  const positions = [...site.args.keys()].filter((i) => i >= FIRST_KEY && (i - FIRST_KEY) % PER_KEY === 0);
  const kept = [0, ...positions];
  const itemType = structType(kept.map((i) => field(`part${i}`, site.args[i].type)));
  const order = itemOrder(site, positions);
  const join = joinerOf(site);
  return {
    ...listCollector({ ...site, type: arrayType(itemType) }),
    update(items, ...args: Value[]) {
      if (args[0] !== null) items.push(kept.map((i) => args[i]));
      return items;
    },
    finish: (items) => (items.length === 0 ? null : join((items as Item[]).toSorted(order).map(([value]) => value))),
  };
}

export const listagg = aggregate({
  summary: "The strings or binaries that are not null, joined by a delimiter, in the order of WITHIN GROUP.",
  aliases: ["string_agg"],
  textArguments: [1],
  withClauses: plainArguments,
  signature(args, context) {
    const [type, delimiter] = [0, 1].map((position) => acceptedType(args, position, [STRING, BINARY], context));
    if (args[1].type.kind !== "void" && delimiter.kind !== type.kind) {
      throw mismatch("DATA_DIFF_TYPES", "the values and the delimiter must both be strings, or both binary", context);
    }
    return { parameters: [type, type, ...typesOf(args.slice(FIRST_KEY))], returns: type };
  },
  constants: [1],
  takesNulls: true,
  resultHint: "text?",
  prepare: (site) => (site.args.length > FIRST_KEY ? ordered(site) : unordered(site)),
  example: ["SELECT listagg(x, '+') WITHIN GROUP (ORDER BY x DESC) FROM VALUES ('a'), (NULL), ('b') AS t(x)", "b+a"],
});
