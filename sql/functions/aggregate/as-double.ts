import type { Expr } from "../../plan/expr.js";
import { type DataType, isFloating } from "../../types/data-type.js";
import { decimalOfDouble, decimalToDouble, fitsPrecision } from "../../types/decimal.js";
import { exactOfDouble, MAX_INT64, MIN_INT64 } from "../../types/exact.js";
import { isDatetime } from "../../types/families.js";
import type { Exact, Value } from "../../types/value.js";
import type { CallContext } from "../definition.js";
import { numericOrIntervalArgument } from "../type-rules.js";

/** The first argument of a function that summarises numbers, intervals, dates or timestamps as doubles. */
export function measurableArgument(args: readonly Expr[], context: CallContext): DataType {
  return isDatetime(args[0].type) ? args[0].type : numericOrIntervalArgument(args, 0, context);
}

export function toDoubleOf(type: DataType): (value: Exact) => number {
  return type.kind === "decimal" ? (value) => decimalToDouble(value, type.scale) : Number;
}

/** The way back from `toDoubleOf`. An integer is cut toward zero. */
export function fromDoubleOf(type: DataType): (value: number) => Value {
  if (isFloating(type)) return type.kind === "float" ? Math.fround : Number;
  if (type.kind === "decimal") {
    return (value) => {
      const unscaled = decimalOfDouble(value, type.scale);
      return unscaled !== undefined && fitsPrecision(unscaled, type.precision) ? unscaled : null;
    };
  }
  return (value) => {
    if (Math.abs(value) < 2 ** 63) return exactOfDouble(value);
    return value > 0 ? MAX_INT64 : MIN_INT64;
  };
}
