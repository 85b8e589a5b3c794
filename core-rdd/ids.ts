let last = 0;

/** One series for lineage nodes, stages, caches, broadcasts and classes, so an executor keeps them in one table. */
export function nextId(): number {
  return ++last;
}
