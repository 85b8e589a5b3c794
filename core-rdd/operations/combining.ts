// Combining by key: first within each map task, so that the shuffle carries one pair for each key and task.
import { KeyTable } from "../keys/key-table.js";
import type { Partitioner } from "../keys/partitioner.js";
import { type Lineage, narrow } from "../lineage/node.js";
import { type Chunks, chunkStep } from "../lineage/step.js";
import { copierOf } from "../serialization/data.js";
import { asPair, BlockWriter, readPairs, tabulate } from "../shuffle/blocks.js";
import { choosePartitioner, type Environment, type Partitions, place } from "../shuffle/placement.js";
import { eachElement } from "./element-wise.js";

type Merge = (total: never, value: never) => unknown;

export interface Combination {
  /** How a key's first value becomes its total: by a function, by merging into a copy of a zero, or as it is. */
  readonly start?: { readonly create: (value: never) => unknown } | { readonly zero: unknown };
  /** Without it, a key keeps its first value. */
  readonly merge?: Merge;
  /** `merge` when left out. */
  readonly mergeTotals?: Merge;
}

/** A map task hands over its totals at this many keys, since a larger table only misses the processor's cache more. */
const MAX_MAP_SIDE_KEYS = 1_000_000;

class Combiner {
  readonly table = new KeyTable();
  readonly totals: unknown[] = [];
  readonly #create: (value: unknown) => unknown;
  readonly #merge: (total: unknown, value: unknown) => unknown;

  constructor({ start, merge }: Combination) {
    this.#merge = (merge as (total: unknown, value: unknown) => unknown) ?? ((total) => total);
    if (start && "zero" in start) {
      const newZero = copierOf(start.zero);
      this.#create = (value) => this.#merge(newZero(), value);
    } else this.#create = (start?.create as (value: unknown) => unknown) ?? ((value) => value);
  }

  addPairs(chunk: readonly unknown[]): void {
    for (let i = 0; i < chunk.length; i++) {
      const pair = asPair(chunk[i]);
      this.add(pair[0], pair[1]);
    }
  }

  add(key: unknown, value: unknown): void {
    const { totals } = this;
    const slot = this.table.add(key);
    if (slot === totals.length) totals.push(this.#create(value));
    else totals[slot] = this.#merge(totals[slot], value);
  }
}

export function combineByKey(
  environment: Environment,
  label: string,
  pairs: Lineage,
  combination: Combination,
  wanted?: Partitions,
): Lineage {
  const partitioner = choosePartitioner(environment, [pairs], wanted);
  const write = chunkStep(import.meta.url, combineAndRoute, { ...combination, partitioner });
  const { node, isShuffled } = place(environment, pairs, partitioner, label, write);
  const rest = isShuffled ? { merge: combination.mergeTotals ?? combination.merge } : combination;
  return narrow(label, [node], chunkStep(import.meta.url, combinePartition, { ...rest, isShuffled }), partitioner);
}

export function distinct(environment: Environment, node: Lineage, wanted?: Partitions): Lineage {
  const pairs = combineByKey(environment, "distinct", eachElement(node, { kind: "asKey" }), {}, wanted);
  return eachElement(pairs, { kind: "keys" });
}

export async function* combineAndRoute(args: Combination & { partitioner: Partitioner }, [input]: Chunks[]): Chunks {
  const writer = new BlockWriter(args.partitioner);
  let combiner = new Combiner(args);
  const handOver = (): unknown[] => {
    const { table, totals } = combiner;
    for (let slot = 0; slot < totals.length; slot++) writer.add(table.keys[slot], totals[slot]);
    combiner = new Combiner(args);
    return writer.takeAll();
  };
  for await (const chunk of input) {
    combiner.addPairs(chunk);
    if (combiner.totals.length >= MAX_MAP_SIDE_KEYS) yield handOver();
  }
  yield handOver();
}

export async function* combinePartition(args: Combination & { isShuffled: boolean }, [input]: Chunks[]): Chunks {
  const combiner = new Combiner(args);
  for await (const { keys, values } of readPairs(input, args.isShuffled))
    keys.forEach((key, i) => combiner.add(key, values[i]));
  const { table, totals } = combiner;
  yield* tabulate(totals.length, (slot) => [table.keys[slot], totals[slot]]);
}
