import type { Expr } from "../../plan/expr.js";
import { addMonths, daysOfMicros, microsOf, timeOfDay } from "../../types/calendar.js";
import { type DataType, TIMESTAMP, TIMESTAMP_NTZ } from "../../types/data-type.js";
import type { Exact, ValueSettings } from "../../types/value.js";
import { UTC, type Zone, zoneOf } from "../../types/zone.js";
import type { CallContext } from "../definition.js";
import { acceptedType } from "../type-rules.js";

/** An argument keeps its kind of timestamp, and anything else is taken as a TIMESTAMP. */
export function timestampArgument(args: readonly Expr[], position: number, context: CallContext): DataType {
  return acceptedType(args, position, [TIMESTAMP, TIMESTAMP_NTZ], context);
}

/** The zone in which a timestamp's fields are read: the session's, or none for `timestamp_ntz`. */
export function clockOf(type: DataType, settings: ValueSettings): Zone {
  return type.kind === "timestamp_ntz" ? UTC : zoneOf(settings.timeZone);
}

/** Moves a timestamp on the calendar and keeps its time of day. In a repeated hour it keeps its offset too. */
export function shiftTimestamp(micros: Exact, months: number, days: number, clock: Zone): Exact {
  if (months === 0 && days === 0) return micros;
  const local = clock.toLocal(micros);
  const date = daysOfMicros(local);
  const moved = microsOf((months === 0 ? date : addMonths(date, months)) + days, timeOfDay(local));
  return clock.toInstant(moved, clock.offsetSeconds(micros));
}
