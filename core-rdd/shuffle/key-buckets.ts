// Pairs that do not fit in memory are dealt to files by key, so that each file can be worked through by itself.
import { hashOf } from "../keys/hash.js";
import type { TaskContext } from "../lineage/step.js";
import { BlockFile } from "../storage/block-file.js";
import { BlockWriter, decodePairs, type PairBlock, type PairColumns, type Pairs, sizeOfPairs } from "./blocks.js";

const BUCKET_BITS = 6;
const BUCKETS = 1 << BUCKET_BITS;

/** Keys that are still together after this many splits have equal hashes, or are as good as alone. */
export const MAX_SPLITS = 4;

/** A table's cost for each key, beyond the key and its values. */
export const BYTES_PER_KEY = 48;

/** What one operator may hold. A stage often has two at work: one reads its shuffle, and one writes the next. */
export function roomOf(context: TaskContext): number {
  return context.memoryBytes / 2;
}

/** Each depth mixes the hash in another way, and none in the way that chose the partition. */
function bucketOf(key: unknown, depth: number): number {
  let hash = Math.imul(hashOf(key) + depth * 0x632be5ab, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> (32 - BUCKET_BITS);
}

/** A key's pairs go to the same bucket in every set of one depth, and stay in their order. */
export class KeyBuckets {
  readonly #files: BlockFile<PairBlock>[];
  readonly #writer: BlockWriter;
  #waitingBytes = 0;

  constructor(
    private readonly context: TaskContext,
    depth: number,
  ) {
    this.#files = Array.from({ length: BUCKETS }, () => new BlockFile(context.scratchPath()));
    this.#writer = new BlockWriter({ numPartitions: BUCKETS, getPartition: (key) => bucketOf(key, depth) });
  }

  add(pairs: PairColumns): void {
    this.#writer.addAll(pairs);
    this.#waitingBytes += sizeOfPairs(pairs);
    if (this.#waitingBytes > roomOf(this.context) / 4) this.#flush();
  }

  async addAll(input: Pairs): Promise<void> {
    for await (const pairs of input) this.add(pairs);
  }

  /** Each bucket can be read any number of times, until the next one is asked for. */
  static *sideBySide(sets: readonly KeyBuckets[]): Iterable<Iterable<PairColumns>[]> {
    for (const set of sets) set.#flush();
    for (let bucket = 0; bucket < BUCKETS; bucket++) {
      if (sets.every((set) => set.#files[bucket].length === 0)) continue;
      yield sets.map((set) => ({ [Symbol.iterator]: () => set.#read(bucket) }));
      for (const set of sets) set.#files[bucket].remove();
    }
  }

  *#read(bucket: number): Iterator<PairColumns> {
    for (const block of this.#files[bucket]) {
      this.context.checkCancelled();
      yield decodePairs(block);
    }
  }

  #flush(): void {
    for (const [bucket, block] of this.#writer.takeAll()) this.#files[bucket].append(block);
    this.#waitingBytes = 0;
  }
}
