import { invalidArgument } from "../arguments.js";
import type { ActionOptions, Backend } from "../lineage/backend.js";
import { type Lineage, narrow } from "../lineage/node.js";
import { type Chunks, chunkStep, type TaskContext } from "../lineage/step.js";
import { collect } from "./collecting.js";
import { count } from "./folding.js";
import { randomSeries } from "./random.js";

interface Sampling {
  readonly withReplacement: boolean;
  readonly fraction: number;
  readonly seed: number;
}

export function sample(node: Lineage, sampling: Sampling): Lineage {
  const { withReplacement, fraction } = sampling;
  if (!Number.isFinite(fraction) || fraction < 0 || (!withReplacement && fraction > 1)) {
    throw invalidArgument("sample", withReplacement ? "a fraction of at least 0" : "a fraction from 0 to 1", fraction);
  }
  return narrow("sample", [node], chunkStep(import.meta.url, samplePartition, sampling), node.partitioner);
}

export async function* samplePartition(
  { withReplacement, fraction, seed }: Sampling,
  [input]: Chunks[],
  context: TaskContext,
): Chunks {
  const random = randomSeries(seed, context.partition);
  // Draws fall along the elements as a Poisson process, so each element gets a Poisson number of them.
  const gap = (): number => -Math.log(1 - random()) / fraction;
  let nextDraw = withReplacement ? gap() : 0;
  for await (const chunk of input) {
    if (withReplacement) {
      const drawn: unknown[] = [];
      for (; nextDraw < chunk.length; nextDraw += gap()) drawn.push(chunk[Math.floor(nextDraw)]);
      nextDraw -= chunk.length;
      yield drawn;
    } else yield chunk.filter(() => random() < fraction);
  }
}

/** Counts the elements, draws a little more than enough, and keeps a random `size` of those. */
export async function takeSample<T>(
  backend: Backend,
  node: Lineage,
  { withReplacement, size, seed }: { withReplacement: boolean; size: number; seed: number },
  options?: ActionOptions,
): Promise<T[]> {
  const total = await count(backend, node, options);
  if (total === 0) return [];
  let drawn: T[] = [];
  for (let round = 1; drawn.length < size; round++) {
    const ample = (round * (size + 5 * Math.sqrt(size) + 10)) / total;
    const fraction = withReplacement ? ample : Math.min(ample, 1);
    drawn = await collect<T>(backend, sample(node, { withReplacement, fraction, seed: seed + round }), options);
    if (!withReplacement && fraction === 1) break;
  }
  const random = randomSeries(seed, -1);
  for (let i = drawn.length - 1; i > 0; i--) {
    const other = Math.floor(random() * (i + 1));
    [drawn[i], drawn[other]] = [drawn[other], drawn[i]];
  }
  return drawn.slice(0, size);
}
