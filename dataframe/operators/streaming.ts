import { sliceRows } from "../../io/columns/slice.js";
import { Pipeline, type PipelineSpec } from "../codegen/pipeline.js";
import { pickColumns, regrouped } from "./batches.js";
import type { Operator } from "./operator.js";

export const pipeline: Operator<PipelineSpec> = async function* (spec, [input], context) {
  const run = new Pipeline(spec, context.partition);
  for await (const batch of input) {
    context.checkCancelled();
    for (const result of run.push(batch)) yield result;
  }
  for (const result of run.finish()) yield result;
};

export const pick: Operator<readonly number[]> = async function* (positions, [input]) {
  for await (const batch of input) yield pickColumns(batch, positions);
};

/** Stops reading its input as soon as it has enough. */
export const limit: Operator<{ offset: number; count: number }> = async function* ({ offset, count }, [input]) {
  if (count === 0) return;
  let seen = 0;
  for await (const batch of input) {
    const from = Math.max(offset - seen, 0);
    const to = Math.min(offset + count - seen, batch.length);
    if (from < to) yield sliceRows(batch, from, to);
    seen += batch.length;
    if (seen >= offset + count) return;
  }
};

/** Makes batches fit to leave the thread. */
export const detach: Operator<undefined> = (_args, [input]) => regrouped(input);
