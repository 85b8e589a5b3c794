// Shuffles that keep every element: by key, in sorted order, or evenly.
import { invalidArgument } from "../arguments.js";
import { HashPartitioner, type Partitioner, RangePartitioner } from "../keys/partitioner.js";
import { sortedPositions } from "../keys/sort.js";
import { type Lineage, narrow } from "../lineage/node.js";
import { type Chunks, chunkStep, type TaskContext } from "../lineage/step.js";
import { readPairs, tabulate } from "../shuffle/blocks.js";
import { defaultWidth, type Environment, place } from "../shuffle/placement.js";
import { eachElement } from "./element-wise.js";

export interface SortOptions {
  readonly ascending?: boolean;
  readonly numPartitions?: number;
}

/** Spark's positional `ascending, numPartitions` mean the same as the options. */
export function sortOptionsOf(options: SortOptions | boolean = {}, numPartitions?: number): SortOptions {
  if (typeof options === "boolean") return { ascending: options, numPartitions };
  if (typeof options !== "object" || options === null)
    throw invalidArgument("A sort", "{ ascending, numPartitions }", options);
  const { ascending, numPartitions: count = numPartitions, ...others } = options;
  if (Object.keys(others).length > 0) throw invalidArgument("A sort", "only { ascending, numPartitions }", others);
  return { ascending, numPartitions: count };
}

export function partitionBy(environment: Environment, pairs: Lineage, partitioner: Partitioner): Lineage {
  const { node, isShuffled } = place(environment, pairs, partitioner, "partitionBy");
  return narrow("partitionBy", [node], chunkStep(import.meta.url, readPlaced, isShuffled), partitioner);
}

export async function* readPlaced(isShuffled: boolean, [input]: Chunks[]): Chunks {
  for await (const { keys, values } of readPairs(input, isShuffled))
    yield* tabulate(keys.length, (i) => [keys[i], values[i]]);
}

export function repartition(environment: Environment, input: Lineage, count: number): Lineage {
  const partitioner = new HashPartitioner(count);
  const dealt = narrow("repartition", [input], chunkStep(import.meta.url, numberInTurn, count));
  return eachElement(partitionBy(environment, dealt, partitioner), { kind: "values" });
}

/** Each task starts at another partition, so that short inputs spread evenly too. */
export async function* numberInTurn(count: number, [input]: Chunks[], { partition }: TaskContext): Chunks {
  let turn = partition;
  for await (const chunk of input) yield chunk.map((element) => [turn++ % count, element]);
}

/** Without `keepsKeys` the result is the values alone. */
export function sortByKey(environment: Environment, pairs: Lineage, options: SortOptions, keepsKeys: boolean): Lineage {
  const { ascending = true, numPartitions = defaultWidth(environment, [pairs]) } = options;
  const partitioner = new RangePartitioner(numPartitions, { ascending });
  const { node } = place(environment, pairs, partitioner, "sort");
  const step = chunkStep(import.meta.url, sortPartition, { ascending, keepsKeys });
  return narrow("sort", [node], step, keepsKeys ? partitioner : undefined);
}

export async function* sortPartition(
  { ascending, keepsKeys }: { ascending: boolean; keepsKeys: boolean },
  [input]: Chunks[],
): Chunks {
  const keys: unknown[] = [];
  const values: unknown[] = [];
  for await (const block of readPairs(input, true)) {
    for (const key of block.keys) keys.push(key);
    for (const value of block.values) values.push(value);
  }
  const order = sortedPositions(keys, ascending);
  yield* tabulate(keys.length, keepsKeys ? (i) => [keys[order[i]], values[order[i]]] : (i) => values[order[i]]);
}
