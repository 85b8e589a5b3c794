import type { UserCall } from "../../sql/plan/expr.js";
import { fromUser, toUser, type UserValueOptions } from "../../sql/types/user-value.js";
import type { Value, ValueSettings } from "../../sql/types/value.js";

/** A user's function as a step on the engine's values. */
export function bindUserFunction(
  { udf, args, type }: UserCall,
  settings: ValueSettings,
  options: UserValueOptions,
): (...values: Value[]) => Value {
  const callback = udf.callback as (...args: unknown[]) => unknown;
  const converters = args.map((arg) => toUser(arg.type, options));
  const result = fromUser(type, settings);
  if (converters.length === 1) {
    const [convert] = converters;
    return (value) => result(callback(convert(value)));
  }
  return (...values) => result(callback(...values.map((value, position) => converters[position](value))));
}
