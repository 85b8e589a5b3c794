import { MICROS_PER_SECOND } from "../calendar.js";
import { powerOfTen } from "../decimal.js";
import { exactOfDouble, fitsInt64, floorDivExact, MAX_INT64, MIN_INT64, truncDivExact, wrapInt64 } from "../exact.js";
import { unitSize } from "../interval/units.js";
import { parseInteger } from "../text/parse-number.js";
import type { Exact } from "../value.js";
import { type CastSite, malformed, onFailure, onStrictFailure, overflow, type Step } from "./site.js";

/** The bits of each integral type. */
export function bitsOf(kind: string): number {
  if (kind === "bigint") return 64;
  if (kind === "int") return 32;
  return kind === "smallint" ? 16 : 8;
}

export function rangeCheckOf(kind: string): (value: Exact) => boolean {
  if (kind === "bigint") return fitsInt64;
  const limit = 2 ** (bitsOf(kind) - 1);
  return (value) => value < limit && value >= -limit;
}

/** Keeps the low bits, as Java's narrowing does. */
function wrapperOf(kind: string): (value: Exact) => Exact {
  if (kind === "bigint") return wrapInt64;
  const unused = 32 - bitsOf(kind);
  return (value) => ((typeof value === "number" ? value : Number(BigInt.asIntN(32, value))) << unused) >> unused;
}

export function clampInt64(value: Exact): Exact {
  if (fitsInt64(value)) return value;
  return value < 0 ? MIN_INT64 : MAX_INT64;
}

/** Java's `(long)`: NaN is 0, and what is out of range becomes the nearest end. */
export function saturatedInt64(value: number): Exact {
  if (Number.isNaN(value)) return 0;
  return clampInt64(exactOfDouble(Math.max(-(2 ** 63), Math.min(2 ** 63, value))));
}

export function toIntegral(site: CastSite): Step {
  const { from, to, mode } = site;
  const fits = rangeCheckOf(to.kind);
  const checked = (whole: (value: Exact) => Exact, otherwise: (value: Exact, whole: Exact) => Exact | null): Step => {
    return (value: Exact) => {
      const result = whole(value);
      return fits(result) ? result : otherwise(value, result);
    };
  };
  const wrap = wrapperOf(to.kind);
  const narrow = mode === "legacy" ? (_: Exact, whole: Exact): Exact => wrap(whole) : onFailure(site, overflow);
  switch (from.kind) {
    case "string": {
      const fail = onFailure(site, malformed);
      const dropFraction = mode === "legacy";
      return (text: string) => {
        const value = parseInteger(text, dropFraction);
        return value !== undefined && fits(value) ? value : fail(text);
      };
    }
    case "boolean":
      return Number;
    case "date":
      return () => null;
    case "timestamp":
      return checked((micros) => floorDivExact(micros, MICROS_PER_SECOND), onFailure(site, overflow));
    case "yearMonth":
    case "dayTime": {
      const size = unitSize(from.to);
      return checked((value) => truncDivExact(value, size), onStrictFailure(site, overflow));
    }
    case "decimal": {
      const one = powerOfTen(from.scale);
      return checked((value) => truncDivExact(value, one), narrow);
    }
    case "float":
    case "double":
      return fromFloating(site);
    default:
      return (value: Exact) => (fits(value) ? value : narrow(value, value));
  }
}

function fromFloating(site: CastSite): Step {
  const { kind } = site.to;
  if (site.mode === "legacy") {
    const wrap = wrapperOf(kind);
    if (kind === "bigint") return saturatedInt64;
    return (value: number) => wrap(Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, value)));
  }
  const fail = onFailure(site, overflow);
  if (kind === "bigint") return (value: number) => (Math.abs(value) <= 2 ** 63 ? saturatedInt64(value) : fail(value));
  const limit = 2 ** (bitsOf(kind) - 1);
  return (value: number) => (value < limit && value > -limit - 1 ? value | 0 : fail(value));
}
