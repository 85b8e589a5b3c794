// Operations whose callback sees a whole partition, or may wait.
import { invalidArgument, requireFunction } from "../arguments.js";
import type { ActionOptions, Backend } from "../lineage/backend.js";
import { deferred, type Lineage, narrow } from "../lineage/node.js";
import { CHUNK_LENGTH, type Chunks, chunkStep, gather, type TaskContext } from "../lineage/step.js";
import { collect } from "./collecting.js";
import { partitionLengths } from "./folding.js";

/** What a function over a partition may return. */
export type PartitionResult<U> = Iterable<U> | AsyncIterable<U> | Promise<Iterable<U>>;

interface PartitionMapping {
  readonly f: (...args: never[]) => PartitionResult<unknown>;
  readonly takesIndex: boolean;
}

export function mapPartitions(node: Lineage, mapping: PartitionMapping, keepsPartitioner = false): Lineage {
  const label = mapping.takesIndex ? "mapPartitionsWithIndex" : "mapPartitions";
  requireFunction(label, mapping.f);
  return narrow(
    label,
    [node],
    chunkStep(import.meta.url, mapPartition, mapping),
    keepsPartitioner ? node.partitioner : undefined,
  );
}

export async function* mapPartition(
  { f, takesIndex }: PartitionMapping,
  [input]: Chunks[],
  context: TaskContext,
): Chunks {
  // A synchronous function cannot wait for a file, so the partition is read before it starts.
  const elements = (await gather(input)).values();
  const result = await (Reflect.apply(
    f,
    undefined,
    takesIndex ? [context.partition, elements] : [elements],
  ) as unknown);
  let chunk: unknown[] = [];
  const takeChunk = (): unknown[] => {
    context.checkCancelled();
    const full = chunk;
    chunk = [];
    return full;
  };
  if (Symbol.iterator in Object(result)) {
    for (const element of result as Iterable<unknown>) if (chunk.push(element) === CHUNK_LENGTH) yield takeChunk();
  } else if (Symbol.asyncIterator in Object(result)) {
    for await (const element of result as AsyncIterable<unknown>)
      if (chunk.push(element) === CHUNK_LENGTH) yield takeChunk();
  } else {
    throw invalidArgument("mapPartitions", "its function to return an array or another iterable", result);
  }
  yield chunk;
}

export function glom(node: Lineage): Lineage {
  return narrow("glom", [node], chunkStep(import.meta.url, gatherPartition, undefined));
}

export async function* gatherPartition(_: undefined, [input]: Chunks[]): Chunks {
  yield [await gather(input)];
}

interface AsyncMapping {
  readonly f: (element: never) => unknown;
  readonly concurrency: number;
}

export function mapAsync(node: Lineage, mapping: AsyncMapping): Lineage {
  return narrow("mapAsync", [node], chunkStep(import.meta.url, mapConcurrently, mapping));
}

export async function* mapConcurrently(
  { f, concurrency }: AsyncMapping,
  [input]: Chunks<never>[],
  context: TaskContext,
): Chunks {
  for await (const chunk of input) {
    const results: unknown[] = Array.from({ length: chunk.length });
    let next = 0;
    const work = async (): Promise<void> => {
      try {
        while (next < chunk.length) {
          context.checkCancelled();
          const position = next++;
          results[position] = await f(chunk[position]);
        }
      } finally {
        next = chunk.length;
      }
    };
    // No call may outlive its task, so a failure waits for the others.
    const outcomes = await Promise.allSettled(Array.from({ length: Math.min(concurrency, chunk.length) }, work));
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
    yield results;
  }
}

interface Visit {
  readonly f: (input: never) => unknown;
  readonly isPerPartition: boolean;
}

export async function visit(backend: Backend, node: Lineage, args: Visit, options?: ActionOptions): Promise<void> {
  const label = args.isPerPartition ? "foreachPartition" : "foreach";
  requireFunction(label, args.f);
  await collect(backend, narrow(label, [node], chunkStep(import.meta.url, visitPartition, args)), options);
}

export async function* visitPartition(
  { f, isPerPartition }: Visit,
  [input]: Chunks<never>[],
  context: TaskContext,
): Chunks {
  if (isPerPartition) await f((await gather(input)).values() as never);
  else {
    for await (const chunk of input) {
      for (const element of chunk) {
        const result = f(element);
        if (!(result instanceof Promise)) continue;
        await result;
        context.checkCancelled();
      }
    }
  }
  yield [];
}

export function zipWithIndex(backend: Backend, node: Lineage): Lineage {
  const afterCounting = async (signal: AbortSignal): Promise<Lineage> => {
    const starts = [0];
    for (const length of await partitionLengths(backend, node, { signal }))
      starts.push(starts[starts.length - 1] + length);
    return narrow("zipWithIndex", [node], chunkStep(import.meta.url, numberElements, starts));
  };
  return deferred("zipWithIndex", afterCounting, { width: node.width, runsCallbacks: true });
}

export async function* numberElements(starts: number[], [input]: Chunks[], { partition }: TaskContext): Chunks {
  let index = starts[partition];
  for await (const chunk of input) yield chunk.map((element) => [element, index++]);
}
