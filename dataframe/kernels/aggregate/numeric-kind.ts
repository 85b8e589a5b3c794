import { layoutOf } from "../../../io/columns/layout.js";
import { bindAggregate } from "../../../sql/functions/bind-aggregate.js";
import type { AggregateCall } from "../../../sql/plan/expr.js";
import { type DataType, isFloating, isIntegral, MAX_PRECISION } from "../../../sql/types/data-type.js";
import type { ValueSettings } from "../../../sql/types/value.js";

/** The aggregates whose state is a double or two, which generated code updates without a call. */
export type NumericKind = "count" | "exactSum" | "floatSum" | "exactMin" | "exactMax" | "floatMin" | "floatMax";

export function numericKind({ name, args, type }: AggregateCall, settings: ValueSettings): NumericKind | undefined {
  if (name === "count") return "count";
  if (name === "sum") return sumKind(args[0].type, type, settings);
  if (name !== "min" && name !== "max") return undefined;
  if (isFloating(type)) return name === "min" ? "floatMin" : "floatMax";
  const isInteger = layoutOf(type) === "number" || (layoutOf(type) === "words" && type.kind !== "interval");
  if (!isInteger) return undefined;
  return name === "min" ? "exactMin" : "exactMax";
}

function sumKind(input: DataType, result: DataType, { ansi }: ValueSettings): NumericKind | undefined {
  if (result.kind === "double" && isFloating(input)) return "floatSum";
  if (result.kind === "bigint" && isIntegral(input)) return "exactSum";
  if (result.kind !== "decimal" || input.kind !== "decimal" || input.scale !== result.scale) return undefined;
  // Without ANSI an overflow makes the whole sum null, which a partial sum of the same type could not pass on.
  return ansi || result.precision < MAX_PRECISION ? "exactSum" : undefined;
}

/** The type of the column in which the partial phase passes a call's state on. */
export function stateTypeOf(call: AggregateCall, settings: ValueSettings): DataType {
  if (numericKind(call, settings)) return call.type;
  return bindAggregate(call, settings).accumulator.stateType;
}
