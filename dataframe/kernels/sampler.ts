import { uniformSequence } from "../../sql/functions/math/xorshift.js";
import type { Sample } from "../../sql/plan/plan.js";
import { addExact } from "../../sql/types/exact.js";

/** Says, for each row of a partition in turn, how many copies of it the sample has. */
export function sampler(
  { from, to, withReplacement, seed }: Omit<Sample, "kind" | "input">,
  partition: number,
): () => number {
  const draw = uniformSequence(addExact(seed, partition));
  if (!withReplacement) {
    return () => {
      const value = draw();
      return value >= from && value < to ? 1 : 0;
    };
  }
  // The arrivals of a Poisson process in a stretch of time, which have exponential gaps.
  return () => {
    let copies = 0;
    for (let time = -Math.log1p(-draw()); time < to - from; time -= Math.log1p(-draw())) copies++;
    return copies;
  };
}
