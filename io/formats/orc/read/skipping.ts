import { MICROS_PER_DAY } from "../../../../sql/types/calendar.js";
import { comparatorOf } from "../../../../sql/types/compare.js";
import { type Field, isNested, sameType, type StructType } from "../../../../sql/types/data-type.js";
import { parseDecimal, rescale } from "../../../../sql/types/decimal.js";
import { addExact, multiplyExact } from "../../../../sql/types/exact.js";
import type { Value } from "../../../../sql/types/value.js";
import type { ColumnFilter } from "../../format.js";
import { comparedAs, passesNaN, rangeTestOf } from "../../typed/conditions.js";
import { positionFinder } from "../../typed/conform.js";
import { FIRST_GREGORIAN_DAY } from "../../typed/julian.js";
import {
  Bound,
  type Column,
  Kind,
  SOUND_DECIMALS_VERSION,
  SOUND_STRINGS_VERSION,
  Statistics,
  type Stripe,
} from "../model.js";
import type { Message } from "../protobuf.js";
import { START_OF_1900 } from "../time.js";
import type { OrcFile } from "./tail.js";

/** The stripes whose statistics allow a row that passes every filter. */
export function candidateStripes(
  file: OrcFile,
  fields: readonly Field[],
  filters: readonly ColumnFilter[],
): readonly Stripe[] {
  const statistics = filters.length === 0 ? [] : file.statistics();
  if (statistics.length !== file.stripes.length) return file.stripes;
  const { root } = file.layout;
  const find = positionFinder(root.type as StructType, file.path);
  const tests = filters.flatMap((filter) => {
    const { name, type } = fields[filter.field];
    const column = root.children[find(name) ?? -1] as Column | undefined;
    return column && !isNested(type) && sameType(column.type, type) ? [stripeTest(filter, column, file)] : [];
  });
  return file.stripes.filter((_, i) => tests.every((mayPass) => mayPass(statistics[i])));
}

function stripeTest(filter: ColumnFilter, column: Column, file: OrcFile): (stripe: readonly Message[]) => boolean {
  const mayPass = rangeTestOf(filter, column.type);
  const boundsHelp = !passesNaN(filter, column.type);
  const compare = comparatorOf(comparedAs(column.type));
  return (stripe) => {
    const statistics = stripe.at(column.id);
    if (statistics === undefined) return true;
    if (filter.test === "isNull") return statistics.count(Statistics.hasNull) !== 0;
    if (statistics.count(Statistics.values) === 0) return false;
    const [min, max] = boundsHelp ? boundsOf(statistics, column, file) : [];
    if (min === undefined || max === undefined || Number.isNaN(min) || Number.isNaN(max)) return true;
    return compare(min, max) > 0 || mayPass(min, max);
  };
}

/** Values that none lies outside of, where they can be trusted. */
function boundsOf(statistics: Message, { kind, type }: Column, file: OrcFile): (Value | undefined)[] {
  const both = <Read>(field: number, read: (bounds: Message, end: number) => Read): Read[] =>
    statistics.messages(field).flatMap((bounds) => [read(bounds, Bound.min), read(bounds, Bound.max)]);
  switch (type.kind) {
    case "float":
    case "double":
      return both(Statistics.double, (bounds, end) => bounds.double(end));
    case "string":
      if (kind === Kind.char || file.javaVersion < SOUND_STRINGS_VERSION) return [];
      return both(Statistics.string, (bounds, end) => bounds.bytes(end));
    case "decimal":
      if (file.javaVersion < SOUND_DECIMALS_VERSION) return [];
      return both(Statistics.decimal, (bounds, end) => {
        const parsed = parseDecimal(bounds.text(end) ?? "");
        return parsed && parsed.scale <= type.scale ? rescale(parsed.unscaled, parsed.scale, type.scale) : undefined;
      });
    case "date": {
      const days = both(Statistics.date, (bounds, end) => bounds.signed(end));
      return file.layout.isJulian && (days[0] ?? 0) < FIRST_GREGORIAN_DAY ? [] : days;
    }
    case "timestamp":
      return both(Statistics.timestamp, (bounds, end) => {
        // These are readings of a wall clock, so a day on each side covers any zone.
        const millis = bounds.signed(end === Bound.min ? Bound.minUtc : Bound.maxUtc);
        if (millis === undefined || millis < START_OF_1900 / 1000) return undefined;
        return addExact(multiplyExact(millis, 1000), end === Bound.min ? -MICROS_PER_DAY : MICROS_PER_DAY);
      });
    default:
      return kind >= Kind.byte && kind <= Kind.long
        ? both(Statistics.integer, (bounds, end) => bounds.signed(end))
        : [];
  }
}
