import { requireCount, requireFunction } from "./arguments.js";
import type { Pair } from "./element.js";
import { mapByValue } from "./keys/value-map.js";
import type { ActionOptions, Backend } from "./lineage/backend.js";
import type { Lineage } from "./lineage/node.js";
import { collect, iterate, take } from "./operations/collecting.js";
import { eachElement } from "./operations/element-wise.js";
import * as folding from "./operations/folding.js";
import { visit } from "./operations/partition-wise.js";
import { randomSeed } from "./operations/random.js";
import { takeSample } from "./operations/sampling.js";
import { type StatCounter, stats } from "./operations/statistics.js";
import { type SaveOptions, saveAsTextFile } from "./operations/text-output.js";
import { asPair } from "./shuffle/blocks.js";

type KeyFunction<T> = (element: T) => unknown;

/** The half of `RDD` that runs jobs. Every action takes `{ signal }` last. */
export abstract class RDDActions<T> {
  /** @internal */
  readonly node: Lineage;
  readonly #backend: Backend;

  /** @internal */
  constructor(backend: Backend, node: Lineage) {
    this.#backend = backend;
    this.node = node;
  }

  getNumPartitions(options: ActionOptions = {}): Promise<number> {
    return this.#backend.countPartitions(this.node, options);
  }

  /** Every element, in partition order. */
  collect(options?: ActionOptions): Promise<T[]> {
    return collect(this.#backend, this.node, { signal: options?.signal });
  }

  /** Every element, with one partition in memory at a time. */
  toLocalIterator(options?: ActionOptions): AsyncIterableIterator<T> {
    return iterate(this.#backend, this.node, options);
  }

  /** The first elements. It computes only as many partitions as it needs. */
  async take(num: number, options?: ActionOptions): Promise<T[]> {
    return take(this.#backend, this.node, requireCount("take", "a count", num, 0), options);
  }

  async first(options?: ActionOptions): Promise<T> {
    const elements = await this.take(1, options);
    if (elements.length === 0) throw folding.emptyCollection("first");
    return elements[0];
  }

  async isEmpty(options?: ActionOptions): Promise<boolean> {
    return (await this.take(1, options)).length === 0;
  }

  /** The smallest elements, in rising order. */
  async takeOrdered(num: number, key?: KeyFunction<T> | ActionOptions, options?: ActionOptions): Promise<T[]> {
    const ranking = { count: requireCount("takeOrdered", "a count", num, 0), key: keyIn(key), ascending: true };
    return folding.firstInOrder(this.#backend, this.node, ranking, optionsIn(key, options));
  }

  /** The largest elements, in falling order. */
  async top(num: number, key?: KeyFunction<T> | ActionOptions, options?: ActionOptions): Promise<T[]> {
    const ranking = { count: requireCount("top", "a count", num, 0), key: keyIn(key), ascending: false };
    return folding.firstInOrder(this.#backend, this.node, ranking, optionsIn(key, options));
  }

  min(key?: KeyFunction<T> | ActionOptions, options?: ActionOptions): Promise<T> {
    return folding.extreme(this.#backend, this.node, { key: keyIn(key), ascending: true }, optionsIn(key, options));
  }

  max(key?: KeyFunction<T> | ActionOptions, options?: ActionOptions): Promise<T> {
    return folding.extreme(this.#backend, this.node, { key: keyIn(key), ascending: false }, optionsIn(key, options));
  }

  /** `num` elements at random, or all of them if there are fewer and none may repeat. */
  async takeSample(
    withReplacement: boolean,
    num: number,
    seed: number = randomSeed(),
    options?: ActionOptions,
  ): Promise<T[]> {
    const size = requireCount("takeSample", "a count", num, 0);
    return takeSample(this.#backend, this.node, { withReplacement, size, seed }, options);
  }

  count(options?: ActionOptions): Promise<number> {
    return folding.count(this.#backend, this.node, options);
  }

  /** How often each element occurs. The map compares keys by value. */
  countByValue(options?: ActionOptions): Promise<Map<T, number>> {
    return folding.countByValue(this.#backend, this.node, options);
  }

  countByKey<K, V>(this: RDDActions<Pair<K, V>>, options?: ActionOptions): Promise<Map<K, number>> {
    return folding.countByValue(this.#backend, eachElement(this.node, { kind: "keys" }), options);
  }

  /** The pairs as a map that compares keys by value. A repeated key keeps its last value. */
  async collectAsMap<K, V>(this: RDDActions<Pair<K, V>>, options?: ActionOptions): Promise<Map<K, V>> {
    return mapByValue((await this.collect(options)).map(asPair) as [K, V][]);
  }

  /** Merges the elements with an associative function. */
  async reduce(f: (a: T, b: T) => T, options?: ActionOptions): Promise<T> {
    return folding.reduce(this.#backend, this.node, requireFunction("reduce", f), options);
  }

  /** Like `reduce`, but each partition, and then the driver, starts from its own copy of `zero`. */
  fold(zero: T, f: (a: T, b: T) => T, options?: ActionOptions): Promise<T> {
    return this.aggregate(zero, f, f, options);
  }

  /** Folds each partition into a copy of `zero` with `seqOp`, and merges the results with `combOp`. */
  async aggregate<U>(
    zero: U,
    seqOp: (total: U, element: T) => U,
    combOp: (a: U, b: U) => U,
    options?: ActionOptions,
  ): Promise<U> {
    const [f, merge] = [requireFunction("aggregate", seqOp), requireFunction("aggregate", combOp)];
    return folding.aggregate(this.#backend, this.node, { zero, f, merge }, options);
  }

  /** Count, sum, mean, spread and extremes, in one pass. */
  stats(this: RDDActions<number>, options?: ActionOptions): Promise<StatCounter> {
    return stats(this.#backend, this.node, options);
  }

  async sum(this: RDDActions<number>, options?: ActionOptions): Promise<number> {
    return (await this.stats(options)).sum();
  }

  async mean(this: RDDActions<number>, options?: ActionOptions): Promise<number> {
    return (await this.stats(options)).mean();
  }

  async variance(this: RDDActions<number>, options?: ActionOptions): Promise<number> {
    return (await this.stats(options)).variance();
  }

  async stdev(this: RDDActions<number>, options?: ActionOptions): Promise<number> {
    return (await this.stats(options)).stdev();
  }

  async sampleVariance(this: RDDActions<number>, options?: ActionOptions): Promise<number> {
    return (await this.stats(options)).sampleVariance();
  }

  async sampleStdev(this: RDDActions<number>, options?: ActionOptions): Promise<number> {
    return (await this.stats(options)).sampleStdev();
  }

  /** Calls `f` on the executors for each element, and waits for it if it is async. */
  foreach(f: (element: T) => unknown, options?: ActionOptions): Promise<void> {
    return visit(this.#backend, this.node, { f, isPerPartition: false }, options);
  }

  foreachPartition(f: (elements: IterableIterator<T>) => unknown, options?: ActionOptions): Promise<void> {
    return visit(this.#backend, this.node, { f, isPerPartition: true }, options);
  }

  /** Writes a new folder with a file for each partition and a line for each element. Arrays and objects become JSON. */
  saveAsTextFile(path: string, options: SaveOptions | string = {}): Promise<void> {
    return saveAsTextFile(
      this.#backend,
      this.node,
      path,
      typeof options === "string" ? { compression: options } : options,
    );
  }
}

function keyIn<T>(key: KeyFunction<T> | ActionOptions | undefined): KeyFunction<T> | undefined {
  return key === undefined || typeof key === "object" ? undefined : requireFunction("Ordering by a key", key);
}

function optionsIn<T>(
  key: KeyFunction<T> | ActionOptions | undefined,
  options: ActionOptions | undefined,
): ActionOptions | undefined {
  return typeof key === "object" && key !== null ? key : options;
}
