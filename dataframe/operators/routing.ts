import { internalError } from "../../errors.js";
import { compact, concatBatches, takeCopy } from "../../io/columns/concat.js";
import { takeRows } from "../../io/columns/take.js";
import { BATCH_ROWS, type Batch } from "../../io/columns/vector.js";
import { type OrderKey, orderOf } from "../kernels/sort/order.js";
import { pickColumns, regrouped, typesOf } from "./batches.js";
import type { Operator } from "./operator.js";

export type Routing =
  | { readonly kind: "single" }
  | { readonly kind: "roundRobin"; readonly partitions: number }
  /** The last column is the hash, and is dropped. */
  | { readonly kind: "hash"; readonly partitions: number }
  /** `bounds` has the keys' columns only, with the last row that each partition but the last may hold. */
  | { readonly kind: "range"; readonly partitions: number; readonly keys: readonly OrderKey[]; readonly bounds: Batch };

/** Input is gathered until a block is likely to have this many rows, so that many partitions do not mean tiny blocks. */
const BLOCK_ROWS = 4096;
const MOST_GATHERED_ROWS = 2 ** 19;

/** The map side of a shuffle: blocks that own their buffers, each with the partition that it goes to. */
export const route: Operator<Routing, [number, Batch]> = async function* (routing, [input], { partition }) {
  if (routing.kind === "single") {
    for await (const batch of regrouped(input)) yield [0, batch];
    return;
  }
  const { partitions } = routing;
  let dealt = partition;
  for await (const batch of regrouped(
    input,
    Math.min(Math.max(partitions * BLOCK_ROWS, BATCH_ROWS), MOST_GATHERED_ROWS),
  )) {
    const targets = new Int32Array(batch.length);
    if (routing.kind === "hash") byHash(batch, partitions, targets);
    else if (routing.kind === "range") byRange(batch, routing.keys, routing.bounds, targets);
    else for (let row = 0; row < batch.length; row++) targets[row] = dealt++ % partitions;
    const columns = routing.kind === "hash" ? batch.columns.slice(0, -1) : batch.columns;
    yield* blocksOf({ length: batch.length, columns }, targets, partitions);
  }
};

/** By the hash's high bits, because join tables use its low ones. */
function byHash(batch: Batch, partitions: number, targets: Int32Array): void {
  const hashes = batch.columns[batch.columns.length - 1];
  if (hashes.layout !== "number") throw internalError("A shuffle's rows came without their hashes");
  const { values } = hashes;
  const scale = partitions / 2 ** 32;
  for (let row = 0; row < targets.length; row++) targets[row] = (values[row] >>> 0) * scale;
}

/** Sorts the rows together with the bounds, which come after equal rows; a row's partition is the bounds before it. */
function byRange(batch: Batch, keys: readonly OrderKey[], bounds: Batch, targets: Int32Array): void {
  const own = pickColumns(
    batch,
    keys.map((key) => key.position),
  );
  const { rows } = orderOf(concatBatches(typesOf(own), [own, bounds]), inOwnBatch(keys));
  let passed = 0;
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] < batch.length) targets[rows[i]] = passed;
    else passed++;
  }
}

/** The same keys, for a batch that has their columns only. */
export function inOwnBatch(keys: readonly OrderKey[]): OrderKey[] {
  return keys.map((key, position) => ({ ...key, position }));
}

function blocksOf(batch: Batch, targets: Int32Array, partitions: number): [number, Batch][] {
  const ends = new Int32Array(partitions + 1);
  for (let row = 0; row < targets.length; row++) ends[targets[row] + 1]++;
  for (let partition = 0; partition < partitions; partition++) ends[partition + 1] += ends[partition];
  const rows = new Int32Array(targets.length);
  for (let row = 0; row < targets.length; row++) rows[ends[targets[row]]++] = row;

  const blocks: [number, Batch][] = [];
  for (let partition = 0, start = 0; partition < partitions; start = ends[partition++]) {
    const own = rows.subarray(start, ends[partition]);
    if (own.length === 0) continue;
    const columns = batch.columns.map((vector) => takeCopy(vector, own));
    blocks.push([partition, { length: own.length, columns }]);
  }
  return blocks;
}

const MOST_SAMPLED_ROWS = 2048;

/** Rows at even steps through the partition, and the number of rows that each stands for. */
export const sampleRows: Operator<undefined, { rows: Batch; weight: number }> = async function* (_args, [input]) {
  let kept: Batch | undefined;
  let weight = 1;
  let skip = 0;
  for await (const batch of input) {
    const rows: number[] = [];
    for (; skip < batch.length; skip += weight) rows.push(skip);
    skip -= batch.length;
    const fresh = takeRows(batch, Int32Array.from(rows));
    kept = concatBatches(typesOf(batch), kept ? [kept, fresh] : [fresh]);
    for (; kept.length > MOST_SAMPLED_ROWS; weight *= 2) {
      kept = takeRows(
        kept,
        Int32Array.from({ length: kept.length >> 1 }, (_, i) => i * 2),
      );
    }
  }
  if (kept) yield { rows: compact(kept), weight };
};
