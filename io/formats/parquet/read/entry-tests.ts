import { type DataType, isIntegral } from "../../../../sql/types/data-type.js";
import { readerOf } from "../../../columns/reader.js";
import type { Vector } from "../../../columns/vector.js";
import type { ColumnFilter, KeySet } from "../../format.js";
import { comparedAs, rangeTestOf } from "../../typed/conditions.js";

/** Clears the verdict of each of a vector's values that fails a filter. The vector has no nulls. */
export interface EntryTest {
  /** Whether it costs so little a value that it pays on rows too, and not only on a small dictionary. */
  readonly isCheap: boolean;
  apply(values: Vector, verdicts: Uint8Array): void;
}

export function entryTestOf(filter: ColumnFilter, type: DataType): EntryTest {
  const range = hasIntegerWords(type) ? integerRange(filter) : undefined;
  if (filter.test === "among") {
    return { isCheap: true, apply: (values, verdicts) => keepMembers(integersOf(values), filter.keys, verdicts) };
  }
  if (range) return { isCheap: true, apply: (values, verdicts) => keepRange(integersOf(values), range, verdicts) };
  const test = rangeTestOf(filter, type);
  return {
    isCheap: false,
    apply(values, verdicts) {
      const read = readerOf({ ...values, type: comparedAs(type) });
      for (let i = 0; i < verdicts.length; i++) {
        const value = verdicts[i] === 1 ? read(i) : null;
        if (value !== null && !test(value, value)) verdicts[i] = 0;
      }
    },
  };
}

function hasIntegerWords(type: DataType): boolean {
  if (type.kind === "decimal") return type.precision <= 18;
  return isIntegral(type) || type.kind === "date" || type.kind === "timestamp" || type.kind === "timestamp_ntz";
}

interface Range {
  readonly min: number;
  readonly max: number;
}

function integerRange(filter: ColumnFilter): Range | undefined {
  if (!("value" in filter) || typeof filter.value !== "number" || filter.test === "!=") return undefined;
  const { test, value } = filter;
  return {
    min: test === "<" || test === "<=" ? Number.NEGATIVE_INFINITY : value + (test === ">" ? 1 : 0),
    max: test === ">" || test === ">=" ? Number.POSITIVE_INFINITY : value - (test === "<" ? 1 : 0),
  };
}

interface Integers {
  readonly words: Int32Array;
  readonly isWide: boolean;
}

function integersOf(vector: Vector): Integers {
  if (vector.layout === "words") return { words: vector.words, isWide: true };
  const values = vector.layout === "number" ? vector.values : [];
  return { words: values instanceof Int32Array ? values : new Int32Array(values), isWide: false };
}

// A value past 2^53 is rounded here, which cannot carry it across a bound that is a safe integer.
function keepRange({ words, isWide }: Integers, { min, max }: Range, verdicts: Uint8Array): void {
  for (let i = 0; i < verdicts.length; i++) {
    const value = isWide ? words[i * 2 + 1] * 2 ** 32 + (words[i * 2] >>> 0) : words[i];
    verdicts[i] &= Number(value >= min) & Number(value <= max);
  }
}

function keepMembers({ words, isWide }: Integers, { min, size, bits }: KeySet, verdicts: Uint8Array): void {
  const shift = isWide ? 1 : 0;
  for (let i = 0; i < verdicts.length; i++) {
    const low = words[i << shift];
    const offset = (low - min) | 0;
    const isInRange = offset >= 0 && offset < size && (!isWide || words[i * 2 + 1] === low >> 31);
    verdicts[i] &= isInRange ? bits[offset >> 3] >> (offset & 7) : 0;
  }
}
