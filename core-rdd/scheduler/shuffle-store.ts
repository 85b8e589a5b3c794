import type { Exchange } from "../lineage/node.js";

/** One shuffle's blocks. The driver holds them, so they outlive the executor that wrote them. */
export class ShuffleOutput {
  /** For each map partition, its blocks by reduce partition. */
  readonly #written: (Map<number, unknown[]> | undefined)[];
  #missing: number;
  /** The ids of the classes that the blocks name. */
  readonly classes = new Set<number>();

  constructor(mapPartitions: number) {
    this.#written = Array.from({ length: mapPartitions });
    this.#missing = mapPartitions;
  }

  get isComplete(): boolean {
    return this.#missing === 0;
  }

  missingPartitions(): number[] {
    return [...this.#written.keys()].filter((partition) => !this.#written[partition]);
  }

  add(mapPartition: number, routed: readonly [number, unknown][], classes: readonly number[]): void {
    const byReducer = new Map<number, unknown[]>();
    for (const [reducer, block] of routed) {
      const blocks = byReducer.get(reducer);
      if (blocks) blocks.push(block);
      else byReducer.set(reducer, [block]);
    }
    if (!this.#written[mapPartition]) this.#missing--;
    this.#written[mapPartition] = byReducer;
    for (const id of classes) this.classes.add(id);
  }

  blocksOf(reducer: number): unknown[] {
    return this.#written.flatMap((byReducer) => byReducer?.get(reducer) ?? []);
  }
}

/** Shuffle output lives as long as its lineage does, unless it is released sooner. */
export class ShuffleStore {
  #outputs = new WeakMap<Exchange, ShuffleOutput>();

  outputOf(node: Exchange, mapPartitions: number): ShuffleOutput {
    const output = this.#outputs.get(node) ?? new ShuffleOutput(mapPartitions);
    this.#outputs.set(node, output);
    return output;
  }

  isComplete(node: Exchange): boolean {
    return this.#outputs.get(node)?.isComplete ?? false;
  }

  /** A stage that is reading the output keeps it until it ends. */
  release(node: Exchange): void {
    this.#outputs.delete(node);
  }

  clear(): void {
    this.#outputs = new WeakMap();
  }
}
