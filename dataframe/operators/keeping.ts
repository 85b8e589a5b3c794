import type { Batch } from "../../io/columns/vector.js";
import { withSharedDictionary } from "../kernels/dictionary.js";
import { regrouped } from "./batches.js";
import { bytesOf } from "./buffers.js";
import type { Operator } from "./operator.js";
import { holdingLimit } from "./spill/stash.js";

/** The more rows share a dictionary, the less often a query has to look at its entries. */
const MOST_SHARING_BYTES = 64 * 2 ** 20;

/** Puts batches in the form that is cheapest to hold and to query again. */
export const keep: Operator<undefined> = async function* (_args, [input], { memoryBytes }) {
  const mostBytes = Math.min(holdingLimit(memoryBytes), MOST_SHARING_BYTES);
  const waiting: Batch[] = [];
  let bytes = 0;
  for await (const batch of regrouped(input, undefined, undefined, false)) {
    waiting.push(batch);
    bytes += bytesOf([batch]);
    if (bytes < mostBytes) continue;
    bytes = 0;
    yield* encoded(waiting.splice(0));
  }
  yield* encoded(waiting);
};

function encoded(batches: readonly Batch[]): Batch[] {
  const columns = batches[0]?.columns.map((_, position) =>
    withSharedDictionary(batches.map((batch) => batch.columns[position])),
  );
  return batches.map(({ length }, i) => ({ length, columns: columns.map((vectors) => vectors[i]) }));
}
