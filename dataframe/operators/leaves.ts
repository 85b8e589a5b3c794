import { BATCH_ROWS, type Batch, type Vector } from "../../io/columns/vector.js";
import { writeExact } from "../../io/columns/words.js";
import { BIGINT } from "../../sql/types/data-type.js";
import { exact } from "../../sql/types/value.js";
import type { Operator } from "./operator.js";

/** Batches that the driver held. */
export const held: Operator<undefined, Batch, readonly Batch[]> = async function* (_args, [parts]) {
  for await (const batches of parts) yield* batches;
};

export interface RangePart {
  readonly start: bigint;
  readonly step: bigint;
  readonly count: number;
}

export const range: Operator<undefined, Batch, RangePart> = async function* (_args, [parts]) {
  for await (const { start, step, count } of parts) {
    for (let done = 0; done < count; done += BATCH_ROWS) {
      const length = Math.min(BATCH_ROWS, count - done);
      yield { length, columns: [progression(start + step * BigInt(done), step, length)] };
    }
  }
};

/** Adds in two words with a carry, which is exact over the whole range of bigint. */
function progression(start: bigint, step: bigint, length: number): Vector {
  const words = new Int32Array(length * 2);
  const stride = new Int32Array(2);
  writeExact(words, 0, 2, exact(start));
  writeExact(stride, 0, 2, exact(step));
  for (let at = 2; at < words.length; at += 2) {
    const low = (words[at - 2] + stride[0]) | 0;
    words[at] = low;
    words[at + 1] = words[at - 1] + stride[1] + (low >>> 0 < stride[0] >>> 0 ? 1 : 0);
  }
  return { layout: "words", type: BIGINT, length, validity: null, width: 2, words };
}
