import type { Layout, PartitionOfInput } from "./node.js";

/** Every partition of every input, in order. */
export function endToEnd(counts: readonly number[]): Layout {
  const starts = [0];
  for (const count of counts) starts.push(starts[starts.length - 1] + count);
  return {
    count: starts[counts.length],
    sourcesOf(partition) {
      let [low, high] = [0, counts.length - 1];
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        if (starts[middle] <= partition) low = middle;
        else high = middle - 1;
      }
      return [{ input: low, partition: partition - starts[low] }];
    },
  };
}

/** Partition `i` of every input together, which keeps a partitioner that they share. */
export function sideBySide(counts: readonly number[]): Layout {
  return { count: counts[0], sourcesOf: (partition) => counts.map((_, input) => ({ input, partition })) };
}

/** Runs of neighbouring partitions, at most `limit` of them. */
export function merged(limit: number): (counts: readonly number[]) => Layout {
  return ([available]) => {
    const count = Math.min(limit, available);
    const startOf = (partition: number): number => Math.floor((partition * available) / count);
    const sourcesOf = (partition: number): PartitionOfInput[] => {
      const start = startOf(partition);
      return Array.from({ length: startOf(partition + 1) - start }, (_, i) => ({ input: 0, partition: start + i }));
    };
    return { count, sourcesOf };
  };
}

/** One side of every pairing of a partition of the first input with one of the second. */
export function pairings(side: 0 | 1): (counts: readonly number[]) => Layout {
  return ([left, right]) => ({
    count: left * right,
    sourcesOf: (pairing) => [{ input: side, partition: side === 0 ? Math.floor(pairing / right) : pairing % right }],
  });
}
