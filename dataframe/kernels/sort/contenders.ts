import type { Vector } from "../../../io/columns/vector.js";
import { digitsOf } from "./digits.js";

function scratchFor(rows: number): { tied: Int32Array; digits: Int32Array } {
  return { tied: new Int32Array(rows), digits: new Int32Array(rows) };
}

let scratch = scratchFor(0);

/** The rows that do not sort after `bound`, a vector of one value, or `undefined` where that is not cheap to tell. */
export function contenders(vector: Vector, bound: Vector, descending: boolean): Int32Array | undefined {
  // Nested values are ranked within their own vector, so the digits of two cannot be compared.
  const isRanked = vector.layout === "list" || vector.layout === "struct" || vector.type.kind === "interval";
  if (isRanked || vector.validity !== null || bound.validity !== null) return undefined;
  const [own, bounds] = [digitsOf(vector), digitsOf(bound)];
  if (scratch.tied.length < vector.length) scratch = scratchFor(vector.length);
  const { tied, digits } = scratch;
  for (let row = 0; row < vector.length; row++) tied[row] = row;
  const boundDigit = new Int32Array(1);
  const kept: number[] = [];
  let count = vector.length;
  for (let depth = 0, isLast = false; count > 0 && !isLast; depth++) {
    bounds.load(new Int32Array(1), 0, 1, depth, boundDigit);
    own.load(tied, 0, count, depth, digits);
    count = sift(tied, count, digits, boundDigit[0], descending, kept);
    isLast = bounds.isLast(boundDigit[0], depth);
  }
  return Int32Array.from([...kept, ...tied.subarray(0, count)]).sort();
}

/** Moves the rows that win to `kept`, and those that tie to the start of `rows`. Gives how many tie. */
function sift(
  rows: Int32Array,
  count: number,
  digits: Int32Array,
  bound: number,
  descending: boolean,
  kept: number[],
): number {
  let ties = 0;
  for (let i = 0; i < count; i++) {
    if (digits[i] === bound) rows[ties++] = rows[i];
    else if (digits[i] >>> 0 > bound >>> 0 === descending) kept.push(rows[i]);
  }
  return ties;
}
