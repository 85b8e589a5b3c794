import { invalidArgument, requirePartitions } from "../arguments.js";
import { HashPartitioner, type Partitioner, RangePartitioner, samePartitioner } from "../keys/partitioner.js";
import type { Backend } from "../lineage/backend.js";
import { deferred, exchange, type Lineage, narrow } from "../lineage/node.js";
import { type Chunks, chunkStep, type Step, type TaskContext } from "../lineage/step.js";
import { sizeOf } from "../storage/size.js";
import { asPair, BlockWriter } from "./blocks.js";
import { roomOf } from "./key-buckets.js";
import { chooseBounds } from "./range-bounds.js";

/** What operations need from a SparkContext. */
export interface Environment {
  readonly backend: Backend;
  readonly shuffleParallelism: number | undefined;
}

/** Pairs that are where a partitioner wants them. Read them with `readPairs`. */
export interface Placed {
  readonly node: Lineage;
  readonly isShuffled: boolean;
}

/** A number of hash partitions, or a partitioner. */
export type Partitions = number | Partitioner;

/** Spark's rule: keep an input's partitioner unless it has far fewer partitions than the widest input. */
export function choosePartitioner(
  environment: Environment,
  inputs: readonly Lineage[],
  wanted: Partitions | undefined,
): Partitioner {
  if (typeof wanted === "number") return new HashPartitioner(wanted);
  if (wanted !== undefined) {
    if (typeof wanted?.getPartition !== "function")
      throw invalidArgument("A shuffle", "a number of partitions or a partitioner", wanted);
    requirePartitions("A partitioner", wanted.numPartitions);
    return wanted;
  }
  const width = defaultWidth(environment, inputs);
  const [existing] = inputs
    .flatMap((input) => input.partitioner ?? [])
    .sort((a, b) => b.numPartitions - a.numPartitions);
  return existing && existing.numPartitions * 10 > width ? existing : new HashPartitioner(width);
}

export function defaultWidth({ shuffleParallelism }: Environment, inputs: readonly Lineage[]): number {
  return shuffleParallelism ?? inputs.reduce((widest, input) => Math.max(widest, input.width), 1);
}

/** Shuffles the pairs unless they are in place. `write` turns them into routed blocks, and may combine them first. */
export function place(
  { backend }: Environment,
  pairs: Lineage,
  partitioner: Partitioner,
  label: string,
  write: Step = chunkStep(import.meta.url, routePairs, { partitioner }),
): Placed {
  if (samePartitioner(pairs.partitioner, partitioner)) return { node: pairs, isShuffled: false };
  const width = partitioner.numPartitions;
  const shuffled = exchange(narrow(label, [pairs], write), width);
  if (!(partitioner instanceof RangePartitioner) || partitioner.bounds) return { node: shuffled, isShuffled: true };
  const afterSampling = async (signal: AbortSignal): Promise<Lineage> => {
    if (!partitioner.bounds) await chooseBounds(backend, pairs, partitioner, signal);
    return shuffled;
  };
  return { node: deferred("ranges", afterSampling, { width, runsCallbacks: true }), isShuffled: true };
}

export async function* routePairs(
  { partitioner }: { partitioner: Partitioner },
  [input]: Chunks[],
  context: TaskContext,
): Chunks {
  const writer = new BlockWriter(partitioner);
  let waitingBytes = 0;
  for await (const chunk of input) {
    routeChunk(chunk, writer);
    waitingBytes += sizeOf(chunk);
    const isCrowded = waitingBytes > roomOf(context);
    if (isCrowded) waitingBytes = 0;
    const blocks = isCrowded ? writer.takeAll() : writer.takeFull();
    if (blocks.length > 0) yield blocks;
  }
  yield writer.takeAll();
}

function routeChunk(chunk: readonly unknown[], writer: BlockWriter): void {
  for (let i = 0; i < chunk.length; i++) {
    const pair = asPair(chunk[i]);
    writer.add(pair[0], pair[1]);
  }
}
