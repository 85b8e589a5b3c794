import { SparkError } from "../../../errors.js";
import { daysOfMicros, MICROS_PER_SECOND, microsOf } from "../calendar.js";
import { powerOfTen, rescale } from "../decimal.js";
import { fitsInt64, multiplyExact, truncDivExact, wrapInt64 } from "../exact.js";
import { IntervalProblem } from "../interval/problem.js";
import { readQualified } from "../interval/qualified.js";
import { type AnsiIntervalType, fitsInterval, truncateInterval, unitSize } from "../interval/units.js";
import { parseDate, parseTimestamp, parseTimestampNtz } from "../text/parse-datetime.js";
import type { Exact } from "../value.js";
import { zoneOf } from "../zone.js";
import { type CastSite, malformed, onFailure, onStrictFailure, overflow, type Step } from "./site.js";
import { clampInt64, saturatedInt64 } from "./to-integral.js";

export function toDate(site: CastSite): Step {
  if (site.from.kind === "timestamp_ntz") return daysOfMicros;
  if (site.from.kind === "timestamp") {
    const zone = zoneOf(site.settings.timeZone);
    return (micros: Exact) => daysOfMicros(zone.toLocal(micros));
  }
  const fail = onFailure(site, malformed);
  return (text: string) => parseDate(text) ?? fail(text);
}

export function toTimestampNtz(site: CastSite): Step {
  if (site.from.kind === "date") return inRange(site, (days) => microsOf(Number(days)));
  if (site.from.kind === "timestamp") return inRange(site, zoneOf(site.settings.timeZone).toLocal);
  const fail = onFailure(site, malformed);
  return (text: string) => parseTimestampNtz(text) ?? fail(text);
}

export function toTimestamp(site: CastSite): Step {
  const { from, settings } = site;
  const zone = zoneOf(settings.timeZone);
  switch (from.kind) {
    case "string": {
      const fail = onFailure(site, malformed);
      return (text: string) => parseTimestamp(text, zone, settings.now) ?? fail(text);
    }
    case "date":
      return inRange(site, (days) => zone.toInstant(microsOf(Number(days))));
    case "timestamp_ntz":
      return inRange(site, zone.toInstant);
    case "boolean":
      return Number;
    case "decimal": {
      const one = powerOfTen(from.scale);
      return (seconds: Exact) => wrapInt64(truncDivExact(multiplyExact(seconds, MICROS_PER_SECOND), one));
    }
    case "float":
    case "double":
      return fromFractionalSeconds(site);
    default:
      return (seconds: Exact) => clampInt64(multiplyExact(seconds, MICROS_PER_SECOND));
  }
}

function fromFractionalSeconds(site: CastSite): Step {
  const failMalformed = onFailure(site, malformed);
  const failOverflow = onFailure(site, overflow);
  return (seconds: number) => {
    if (!Number.isFinite(seconds)) return failMalformed(seconds);
    const micros = seconds * MICROS_PER_SECOND;
    return site.mode === "legacy" || Math.abs(micros) <= 2 ** 63 ? saturatedInt64(micros) : failOverflow(seconds);
  };
}

function inRange(site: CastSite, convert: (value: Exact) => Exact): Step {
  const fail = onStrictFailure(site, overflow);
  return (value: Exact) => {
    const micros = convert(value);
    return fitsInt64(micros) ? micros : fail(value);
  };
}

export function toAnsiInterval(site: CastSite<AnsiIntervalType>): Step {
  const { from, to, mode } = site;
  const size = unitSize(to.to);
  if (from.kind === to.kind) return (value: Exact) => truncateInterval(value, to);
  if (from.kind === "string") {
    return (text: string) => {
      const value = readQualified(text, to);
      if (!(value instanceof IntervalProblem)) return value;
      if (mode === "try") return null;
      const { errorClass, detail } = value.toError(text);
      throw new SparkError(errorClass, `${detail} Correct the value, or use try_cast to get NULL for it.`);
    };
  }
  const scale = from.kind === "decimal" ? from.scale : 0;
  const fail = onStrictFailure(site, overflow);
  return (count: Exact) => {
    const value = rescale(multiplyExact(count, size), scale, 0);
    return fitsInterval(value, to) ? value : fail(count);
  };
}
