// Sorts pairs by key. Beyond its memory it writes sorted runs to files and merges them. Equal keys stay in their order.
import { compareKeys } from "../keys/order.js";
import { sortedPositions } from "../keys/sort.js";
import { CHUNK_LENGTH, type TaskContext } from "../lineage/step.js";
import { BlockFile } from "../storage/block-file.js";
import { decodePairs, encodePairs, type PairBlock, type PairColumns, type Pairs, sizeOfPairs } from "./blocks.js";
import { roomOf } from "./key-buckets.js";

type Run = BlockFile<PairBlock>;

/** A run has about this many blocks, so that one block of each run that is merged fits in memory. */
const MOST_MERGED = 64;
const LEAST_BLOCK_LENGTH = 16;

export async function* sortedPairs(input: Pairs, ascending: boolean, context: TaskContext): AsyncIterable<PairColumns> {
  let runs: Run[] = [];
  const held: PairColumns[] = [];
  let count = 0;
  let bytes = 0;
  let blockLength = CHUNK_LENGTH;
  for await (const pairs of input) {
    held.push(pairs);
    count += pairs.keys.length;
    bytes += sizeOfPairs(pairs);
    if (bytes <= roomOf(context)) continue;
    blockLength = Math.min(Math.max(Math.ceil(count / MOST_MERGED), LEAST_BLOCK_LENGTH), CHUNK_LENGTH);
    runs.push(written(inOrder(held, ascending, blockLength), context));
    [count, bytes] = [0, 0];
  }
  if (runs.length === 0) return yield* inOrder(held, ascending, CHUNK_LENGTH);
  runs.push(written(inOrder(held, ascending, blockLength), context));
  while (runs.length > MOST_MERGED) {
    const longer: Run[] = [];
    for (let start = 0; start < runs.length; start += MOST_MERGED) {
      longer.push(written(merged(runs.slice(start, start + MOST_MERGED), ascending, blockLength), context));
    }
    runs = longer;
  }
  for (const pairs of merged(runs, ascending, CHUNK_LENGTH)) {
    context.checkCancelled();
    yield pairs;
  }
}

/** One array of the right length, since growing a large one maps and clears new pages each time. */
function joined(columns: readonly unknown[][]): unknown[] {
  const all = new Array<unknown>(columns.reduce((length, column) => length + column.length, 0));
  let at = 0;
  for (const column of columns) for (let i = 0; i < column.length; i++) all[at++] = column[i];
  return all;
}

function picked(column: readonly unknown[], order: ArrayLike<number>, start: number, end: number): unknown[] {
  const values = new Array<unknown>(end - start);
  for (let i = start; i < end; i++) values[i - start] = column[order[i]];
  return values;
}

/** Empties `held`. */
function* inOrder(held: PairColumns[], ascending: boolean, length: number): Iterable<PairColumns> {
  const keys = joined(held.map((pairs) => pairs.keys));
  const values = joined(held.splice(0).map((pairs) => pairs.values));
  const order = sortedPositions(keys, ascending);
  for (let start = 0; start < keys.length; start += length) {
    const end = Math.min(start + length, keys.length);
    yield { keys: picked(keys, order, start, end), values: picked(values, order, start, end) };
  }
}

function written(sorted: Iterable<PairColumns>, context: TaskContext): Run {
  const run: Run = new BlockFile(context.scratchPath());
  for (const pairs of sorted) {
    context.checkCancelled();
    run.append(encodePairs(pairs));
  }
  return run;
}

class Cursor {
  key: unknown;
  value: unknown;
  #pairs: PairColumns = { keys: [], values: [] };
  #position = 0;
  #block = 0;

  constructor(
    private readonly run: Run,
    readonly rank: number,
  ) {}

  /** False at the end of the run, whose file is then removed. */
  advance(): boolean {
    if (this.#position === this.#pairs.keys.length) {
      if (this.#block === this.run.length) {
        this.run.remove();
        return false;
      }
      this.#pairs = decodePairs(this.run.at(this.#block++));
      this.#position = 0;
    }
    this.key = this.#pairs.keys[this.#position];
    this.value = this.#pairs.values[this.#position++];
    return true;
  }
}

function* merged(runs: readonly Run[], ascending: boolean, length: number): Iterable<PairColumns> {
  const sign = ascending ? 1 : -1;
  const compare = (a: Cursor, b: Cursor): number => sign * compareKeys(a.key, b.key) || a.rank - b.rank;
  // A sorted array is a heap.
  const heap = runs.map((run, rank) => new Cursor(run, rank)).filter((cursor) => cursor.advance());
  heap.sort(compare);
  let out: PairColumns = { keys: [], values: [] };
  while (heap.length > 0) {
    const [first] = heap;
    out.keys.push(first.key);
    if (out.values.push(first.value) === length) {
      yield out;
      out = { keys: [], values: [] };
    }
    const next = first.advance() ? first : (heap.pop() as Cursor);
    if (heap.length > 0) replaceFirst(heap, next, compare);
  }
  if (out.keys.length > 0) yield out;
}

function replaceFirst(heap: Cursor[], cursor: Cursor, compare: (a: Cursor, b: Cursor) => number): void {
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && compare(heap[child + 1], heap[child]) < 0) child++;
    if (compare(cursor, heap[child]) < 0) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = cursor;
}
