import { daysOfMicros, microsOf } from "../calendar.js";
import { rangeCheckOf } from "../cast/to-integral.js";
import type { DataType, DecimalType } from "../data-type.js";
import { fitsPrecision, parseDecimal, rescale } from "../decimal.js";
import { addExact, fitsInt64, multiplyExact } from "../exact.js";
import { type AnsiIntervalType, fitsInterval, truncateInterval } from "../interval/units.js";
import { parseDate, parseTimestamp, parseTimestampNtz } from "../text/parse-datetime.js";
import { type Exact, exact, type IntervalValue, type Value } from "../value.js";
import { zoneOf } from "../zone.js";
import { parseDuration } from "./duration.js";
import { isBytes, isDate } from "./recognise.js";

export interface Reader {
  /** What `read` accepts, for an error. */
  readonly takes: string;
  /** Gives `undefined` for a value that does not fit. */
  readonly read: (present: unknown) => Value | undefined;
}

export function flatReaderOf(type: DataType, timeZone: string): Reader {
  switch (type.kind) {
    case "boolean":
      return { takes: "true or false", read: (value) => (typeof value === "boolean" ? value : undefined) };
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
      return integerReader(type.kind);
    case "float":
      return { takes: "a number", read: (value) => (isNumber(value) ? Math.fround(Number(value)) : undefined) };
    case "double":
      return { takes: "a number", read: (value) => (isNumber(value) ? Number(value) : undefined) };
    case "decimal":
      return decimalReader(type);
    case "string":
      return { takes: "a string, a number or a boolean", read: readString };
    case "binary":
      return { takes: "a Uint8Array", read: (value) => (isBytes(value) ? new Uint8Array(value) : undefined) };
    case "date": {
      const zone = zoneOf(timeZone);
      return datetimeReader("2024-03-09", parseDate, (micros) => daysOfMicros(zone.toLocal(micros)));
    }
    case "timestamp": {
      const zone = zoneOf(timeZone);
      return datetimeReader(
        "2024-03-09T10:15:00Z",
        (text) => parseTimestamp(text, zone),
        (micros) => micros,
      );
    }
    case "timestamp_ntz":
      return datetimeReader("2024-03-09T10:15:00", parseTimestampNtz, zoneOf(timeZone).toLocal);
    case "yearMonth":
    case "dayTime":
      return ansiIntervalReader(type);
    case "interval":
      return { takes: 'a duration such as "P1M2DT3H"', read: readDuration };
    default:
      return { takes: "only null", read: () => undefined };
  }
}

function isNumber(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

function readString(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  return isNumber(value) || typeof value === "boolean" ? String(value) : undefined;
}

function integerReader(kind: string): Reader {
  const fits = rangeCheckOf(kind);
  return {
    takes: kind === "bigint" ? "a safe integer, or a bigint of at most 64 bits" : "an integer within its range",
    read(value) {
      if (typeof value === "number") return Number.isSafeInteger(value) && fits(value) ? value + 0 : undefined;
      return typeof value === "bigint" && fits(exact(value)) ? exact(value) : undefined;
    },
  };
}

function decimalReader({ precision, scale }: DecimalType): Reader {
  return {
    takes: `a number or its text, with at most ${precision - scale} digits before the point`,
    read(value) {
      const parsed = typeof value === "string" || isNumber(value) ? parseDecimal(String(value)) : undefined;
      if (!parsed) return undefined;
      const unscaled = rescale(parsed.unscaled, parsed.scale, scale);
      return fitsPrecision(unscaled, precision) ? unscaled : undefined;
    },
  };
}

function datetimeReader(
  example: string,
  parse: (text: string) => Exact | undefined,
  fromInstant: (micros: Exact) => Exact,
): Reader {
  return {
    takes: `a valid Date, or text such as "${example}"`,
    read(value) {
      if (typeof value === "string") return parse(value);
      if (!isDate(value) || Number.isNaN(value.getTime())) return undefined;
      return fromInstant(multiplyExact(value.getTime(), 1000));
    },
  };
}

function readDuration(value: unknown): IntervalValue | undefined {
  const parsed = typeof value === "string" ? parseDuration(value) : undefined;
  if (!parsed) return undefined;
  const { months, days, micros } = parsed;
  return months === (months | 0) && days === (days | 0) && fitsInt64(micros) ? parsed : undefined;
}

function ansiIntervalReader(type: AnsiIntervalType): Reader {
  const monthly = type.kind === "yearMonth";
  return {
    takes: monthly
      ? 'a duration of years and months, such as "P1Y2M"'
      : 'a duration with no years or months, such as "P3DT4H"',
    read(value) {
      const parsed = readDuration(value);
      if (!parsed) return undefined;
      const micros = addExact(microsOf(parsed.days), parsed.micros);
      const [amount, rest] = monthly ? [parsed.months, micros] : [micros, parsed.months];
      return rest === 0 && fitsInterval(amount, type) ? truncateInterval(amount, type) : undefined;
    },
  };
}
