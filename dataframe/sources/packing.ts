/** Less than this is not worth a task of its own. */
const LEAST_TASK_BYTES = 1024 * 1024;
/** Several tasks for each thread even out their ends. */
const TASKS_PER_THREAD = 3;

export interface PackingLimits {
  readonly threads: number;
  readonly maxBytes: number;
}

/** The size that one task should have, of work of this size. */
export function taskBytes(totalBytes: number, { threads, maxBytes }: PackingLimits): number {
  return Math.min(maxBytes, Math.max(LEAST_TASK_BYTES, Math.ceil(totalBytes / (threads * TASKS_PER_THREAD))));
}

export function sumOf<Item>(items: readonly Item[], sizeOf: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + sizeOf(item), 0);
}

/** Runs of neighbours of about equal size, so that rows keep their order. There is always at least one. */
export function pack<Item>(items: readonly Item[], sizeOf: (item: Item) => number, limits: PackingLimits): Item[][] {
  const total = sumOf(items, sizeOf);
  const needed = Math.ceil(total / taskBytes(total, limits));
  if (needed <= 1) return [[...items]];
  // A multiple of the threads leaves none of them idle in the last round.
  const count = needed < limits.threads ? needed : Math.ceil(needed / limits.threads) * limits.threads;
  const groups: Item[][] = [];
  let before = 0;
  let lastSlot = -1;
  for (const item of items) {
    const size = sizeOf(item);
    const slot = Math.min(Math.floor(((before + size / 2) / total) * count), count - 1);
    if (slot !== lastSlot) groups.push([]);
    groups[groups.length - 1].push(item);
    lastSlot = slot;
    before += size;
  }
  return groups;
}
