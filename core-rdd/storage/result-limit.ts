// A thread that runs out of heap ends the process, so a result that cannot fit is refused first.
import { getHeapStatistics } from "node:v8";
import { SparkError } from "../../errors.js";
import { sizeOf } from "./size.js";

const ADVICE = "Write it to files, loop over toLocalIterator(), or filter, aggregate or limit it first";

function megabytes(bytes: number): string {
  return `${Number((bytes / 2 ** 20).toPrecision(4))} MB`;
}

export function resultTooLarge(limit: number): SparkError {
  return new SparkError(
    "RESULT_TOO_LARGE",
    `The result is over ${megabytes(limit)}, too large to collect. ${ADVICE}; or raise spark.driver.maxResultSize.`,
  );
}

/** V8 cannot grow an array much beyond this. */
const MOST_ELEMENTS = 100_000_000;
/** The heap's limit counts the young generation, which holds nothing for long. */
const YOUNG_BYTES = (Number.parseInt(process.versions.node, 10) > 22 ? 192 : 48) * 2 ** 20;
/** A result has `most` of the heap. When the heap is `crowded` by other things, it has `least`. */
const HEAP_SHARES = { most: 0.65, least: 0.1, crowded: 0.8 };
const ALWAYS_FITS = 2 ** 20;

/** The array that an action returns, which refuses to outgrow the heap. */
export class CollectedArray<T> {
  readonly elements: T[] = [];
  #bytes = 0;

  append(chunk: readonly T[]): void {
    const { elements } = this;
    // The array's spare room and the copy that it makes to grow cost as much again as its slots.
    this.#bytes += sizeOf(chunk) + chunk.length * 8;
    if (this.#bytes > ALWAYS_FITS) this.#checkRoom(elements.length + chunk.length);
    for (let i = 0; i < chunk.length; i++) elements.push(chunk[i]);
  }

  #checkRoom(length: number): void {
    const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
    const room = Math.max(limit - YOUNG_BYTES, limit / 4);
    const share = used > room * HEAP_SHARES.crowded ? HEAP_SHARES.least : HEAP_SHARES.most;
    if (this.#bytes <= room * share && length <= MOST_ELEMENTS) return;
    throw new SparkError(
      "RESULT_TOO_LARGE",
      `The result is too large to collect: ${length} elements of it fill the heap of ${megabytes(room)}. ` +
        `${ADVICE}; or start Node with a larger --max-old-space-size.`,
    );
  }
}
