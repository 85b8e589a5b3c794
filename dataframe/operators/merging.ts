import type { TaskContext } from "../../core-rdd/engine.js";
import type { Batch } from "../../io/columns/vector.js";
import { Pipeline } from "../codegen/pipeline.js";
import type { AggregateSpec } from "../codegen/sinks/aggregate.js";
import type { Operator } from "./operator.js";
import { cutByHash, type HashKeys, MOST_CUTS } from "./spill/by-hash.js";
import { Stash } from "./spill/stash.js";

interface MergeArgs extends HashKeys {
  readonly sink: AggregateSpec;
}

/**
 * The final phase of an aggregation by keys. Partial groups that do not fit are cut by key and merged piece by piece.
 */
export const mergeGroups: Operator<MergeArgs> = async function* (args, [input], context) {
  yield* merged(await Stash.of(input, context), args, context, 1);
};

const MOST_EXPECTED_GROUPS = 2 ** 18 - 1;

function* merged(rows: Stash, args: MergeArgs, context: TaskContext, cut: number): Generator<Batch> {
  if (!rows.fits && cut <= MOST_CUTS) {
    for (const piece of cutByHash(rows, args, rows.piecesNeeded, cut)) yield* merged(piece, args, context, cut + 1);
    return;
  }
  const { columns, evaluation } = args;
  // A group may come from several tasks, so there are often fewer groups than rows.
  const sink = { ...args.sink, expectedGroups: Math.min(rows.rows >> 1, MOST_EXPECTED_GROUPS) };
  const run = new Pipeline({ input: columns, steps: [], sink, evaluation }, context);
  for (const batch of rows) yield* run.push(batch);
  rows.discard();
  yield* run.finish();
}
