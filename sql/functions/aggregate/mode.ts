import { SparkError } from "../../../errors.js";
import { literal } from "../../plan/build.js";
import type { Expr } from "../../plan/expr.js";
import { type Comparator, comparatorOf, compareStrings, isOrderable, type Key, keyOf } from "../../types/compare.js";
import { arrayType, BIGINT, BOOLEAN, field, structType } from "../../types/data-type.js";
import type { Value } from "../../types/value.js";
import { type Accumulator, aggregate, type CallContext, type CallSite, type SlidingState } from "../definition.js";
import { literalAt } from "../steps.js";
import { mismatch } from "../type-errors.js";
import { expectArity, expectOrderable } from "../type-rules.js";
import { RankTree } from "./ranks/rank-tree.js";
import { invalidWithinGroup, orderedValue, orderingOf } from "./within-group.js";

type Tally = [value: Value, count: number];
type Tallies = Map<Key, Tally>;

/** The value, and whether the greatest wins a tie. */
function plainArguments(args: readonly Expr[], context: CallContext): Expr[] {
  expectArity(args, context, 0, 2);
  if (args.length === 0) {
    const { value, descending } = orderedValue(context);
    expectOrderable(value.type, context);
    return [value, literal(descending, BOOLEAN)];
  }
  if (orderingOf(context).length > 0) {
    throw invalidWithinGroup("WRONG_NUM_ORDERINGS", "takes either an argument or WITHIN GROUP", context);
  }
  if (args.length === 2) checkFlag(args[1], context);
  return [args[0], literal(false, BOOLEAN)];
}

/** The flag asks for the least of tied values, which is what they always give here. */
function checkFlag(flag: Expr, context: CallContext): void {
  const constant = context.fold(flag);
  if (!constant) throw mismatch("NON_FOLDABLE_INPUT", "the second argument must be a constant", context);
  if (constant.value === null) throw mismatch("UNEXPECTED_NULL", "the second argument must not be null", context);
  if (flag.type.kind === "boolean") return;
  throw new SparkError("UNEXPECTED_INPUT_TYPE", "The second argument of `mode` must be BOOLEAN.", { at: context.at });
}

function mostFrequent(site: CallSite): Accumulator<Tallies> {
  const key = keyOf(site.type);
  const byKey: Comparator = (a, b) => compareStrings(String(key(a)), String(key(b)));
  const order = isOrderable(site.type) ? comparatorOf(site.type) : byKey;
  const direction = literalAt(site, 1) ? -1 : 1;
  const winnerFirst = (a: Tally, b: Tally): number => b[1] - a[1] || order(a[0], b[0]) * direction;
  const add = (tallies: Tallies, value: Value, count: number): Tallies => {
    const tally = tallies.get(key(value));
    if (tally) tally[1] += count;
    else tallies.set(key(value), [value, count]);
    return tallies;
  };
  const addAll = (tallies: Tallies, more: Iterable<Tally>): Tallies => {
    for (const [value, count] of more) add(tallies, value, count);
    return tallies;
  };
  return {
    stateType: arrayType(structType([field("value", site.type), field("count", BIGINT)])),
    initial: () => new Map(),
    update: (tallies, value: Value) => add(tallies, value, 1),
    merge: (tallies, later) => addAll(tallies, later.values()),
    finish(tallies) {
      let best: Tally | undefined;
      for (const tally of tallies.values()) if (!best || winnerFirst(tally, best) < 0) best = tally;
      return best ? best[0] : null;
    },
    save: (tallies) => [...tallies.values()],
    load: (saved) => addAll(new Map(), saved as Tally[]),
    sliding: () => slidingTallies(key, new RankTree(winnerFirst)),
  };
}

function slidingTallies(key: (value: Value) => Key, ranking: RankTree<Tally>): SlidingState {
  const tallies: Tallies = new Map();
  return {
    change(times, value: Value) {
      const tally = tallies.get(key(value)) ?? [value, 0];
      if (tally[1] > 0) ranking.add(tally, -1);
      tally[1] += times;
      if (tally[1] === 0) {
        tallies.delete(key(value));
        return;
      }
      tallies.set(key(value), tally);
      ranking.add(tally, 1);
    },
    result: () => (ranking.size === 0 ? null : ranking.at(0)[0]),
  };
}

export const mode = aggregate({
  summary: "The most frequent value. A tie goes to the least, or to the first in WITHIN GROUP.",
  withClauses: plainArguments,
  signature: ([{ type }]) => ({ parameters: [type, BOOLEAN], returns: type }),
  prepare: mostFrequent,
  resultHint: "first?",
  example: ["SELECT mode(x) FROM VALUES (4), (7), (7) AS t(x)", "7"],
});
