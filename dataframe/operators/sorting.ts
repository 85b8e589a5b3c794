import { compact, concatBatches } from "../../io/columns/concat.js";
import { inBatches } from "../../io/columns/slice.js";
import { takeRows } from "../../io/columns/take.js";
import { BATCH_ROWS, type Batch } from "../../io/columns/vector.js";
import type { DataType } from "../../sql/types/data-type.js";
import type { ValueSettings } from "../../sql/types/value.js";
import { type OrderKey, orderOf, sortBatch } from "../kernels/sort/order.js";
import { evaluateWindows } from "../kernels/window/evaluate.js";
import type { WindowSpec } from "../kernels/window/spec.js";
import { wholePartition } from "./batches.js";
import type { Operator } from "./operator.js";

interface SortArgs {
  readonly types: readonly DataType[];
  readonly keys: readonly OrderKey[];
}

export const sort: Operator<SortArgs> = async function* ({ types, keys }, [input]) {
  const batch = await wholePartition(input, types);
  const { rows } = orderOf(batch, keys);
  for (let from = 0; from < rows.length; from += BATCH_ROWS)
    yield takeRows(batch, rows.subarray(from, from + BATCH_ROWS));
};

/** Holds the best rows so far, and sorts again only when several times as many have gathered. */
export const topK: Operator<SortArgs & { count: number }> = async function* ({ types, keys, count }, [input]) {
  const best = (batches: Batch[]): Batch => compact(sortBatch(concatBatches(types, batches), keys, count));
  let held: Batch[] = [];
  let length = 0;
  for await (const batch of input) {
    held.push(batch);
    length += batch.length;
    if (length < count * 3 + BATCH_ROWS) continue;
    held = [best(held)];
    length = count;
  }
  yield* inBatches(best(held));
};

interface WindowArgs {
  readonly types: readonly DataType[];
  readonly spec: WindowSpec;
  readonly settings: ValueSettings;
}

export const window: Operator<WindowArgs> = async function* ({ types, spec, settings }, [input]) {
  yield* inBatches(evaluateWindows(await wholePartition(input, types), spec, settings));
};
