import { comparatorOf } from "../../../sql/types/compare.js";
import { BINARY, type DataType, isFloating } from "../../../sql/types/data-type.js";
import type { Value } from "../../../sql/types/value.js";
import { encodeUtf8 } from "../../columns/utf8.js";
import type { ColumnFilter } from "../format.js";

/** Strings are compared as their bytes, because a bound that was cut short need not be valid UTF-8. */
export function comparedAs(type: DataType): DataType {
  return type.kind === "string" ? BINARY : type;
}

/**
 * Whether some value from `min` to `max` may pass the filter, with both of the type `comparedAs(type)`.
 * With the same value twice, it tells whether that value passes.
 */
export function rangeTestOf(filter: ColumnFilter, type: DataType): (min: Value, max: Value) => boolean {
  const compare = comparatorOf(comparedAs(type));
  const operands = operandsOf(filter).map((value) => (typeof value === "string" ? encodeUtf8(value) : value));
  const [operand] = operands;
  switch (filter.test) {
    case "isNull":
      return () => false;
    case "isNotNull":
      return () => true;
    case "among": {
      const { min: first, size } = filter.keys;
      return (min, max) => size > 0 && compare(max, first) >= 0 && compare(min, first + size) < 0;
    }
    case "=":
    case "in": {
      operands.sort(compare);
      return (min, max) => {
        const at = firstAtLeast(operands, min, compare);
        return at < operands.length && compare(operands[at], max) <= 0;
      };
    }
    case "!=":
      return (min, max) => compare(min, operand) !== 0 || compare(max, operand) !== 0;
    case "<":
      return (min) => compare(min, operand) < 0;
    case "<=":
      return (min) => compare(min, operand) <= 0;
    case ">":
      return (_, max) => compare(max, operand) > 0;
    case ">=":
      return (_, max) => compare(max, operand) >= 0;
  }
}

/** Statistics leave NaN out, although it is the largest value. */
export function passesNaN(filter: ColumnFilter, type: DataType): boolean {
  return isFloating(type) && rangeTestOf(filter, type)(Number.NaN, Number.NaN);
}

function operandsOf(filter: ColumnFilter): readonly Value[] {
  if ("values" in filter) return filter.values;
  return "value" in filter ? [filter.value] : [];
}

function firstAtLeast(sorted: readonly Value[], value: Value, compare: (a: Value, b: Value) => number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare(sorted[middle], value) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
