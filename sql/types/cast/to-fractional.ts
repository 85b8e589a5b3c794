import { MICROS_PER_SECOND } from "../calendar.js";
import { type DecimalType, MAX_PRECISION } from "../data-type.js";
import { decimalOfDouble, decimalToDouble, fitsPrecision, parseDecimal, rescale } from "../decimal.js";
import { truncDivExact } from "../exact.js";
import { unitSize } from "../interval/units.js";
import { parseDouble, trimBlanks } from "../text/parse-number.js";
import type { Exact, Value } from "../value.js";
import { type CastSite, malformed, onFailure, onStrictFailure, outOfRange, type Step, tooManyDigits } from "./site.js";

export function toDouble(site: CastSite): (value: never) => number | null {
  const { from } = site;
  switch (from.kind) {
    case "string": {
      const fail = onFailure(site, malformed);
      return (text: string) => parseDouble(text) ?? fail(text);
    }
    case "date":
      return () => null;
    case "timestamp":
      return secondsOf;
    case "decimal":
      return (value: Exact) => decimalToDouble(value, from.scale);
    default:
      return Number;
  }
}

export function toFloat(site: CastSite): Step {
  const convert = toDouble(site);
  return (value) => {
    const double = convert(value);
    return double === null ? null : Math.fround(double);
  };
}

function secondsOf(micros: Exact): number {
  return Number(micros) / MICROS_PER_SECOND;
}

export function toDecimal(site: CastSite<DecimalType>): Step {
  const { from, to } = site;
  const { precision, scale } = to;
  const isInterval = from.kind === "yearMonth" || from.kind === "dayTime";
  const fail = isInterval ? onStrictFailure(site, outOfRange) : onFailure(site, outOfRange);
  const checked = (result: Exact | undefined, value: Value): Exact | null => {
    if (result === undefined) return null;
    return fitsPrecision(result, precision) ? result : fail(value);
  };
  switch (from.kind) {
    case "string": {
      const failMalformed = onFailure(site, malformed);
      const failTooLong = onFailure(site, tooManyDigits);
      return (text: string) => {
        const parsed = parseDecimal(trimBlanks(text));
        if (!parsed) return failMalformed(text);
        if (parsed.precision - parsed.scale > MAX_PRECISION) return failTooLong(text);
        return checked(rescale(parsed.unscaled, parsed.scale, scale), text);
      };
    }
    case "boolean":
      return (value: boolean) => checked(rescale(Number(value), 0, scale), value);
    case "date":
      return () => null;
    case "timestamp":
      return (micros: Exact) => checked(decimalOfDouble(secondsOf(micros), scale), micros);
    case "float":
    case "double":
      return (value: number) => checked(decimalOfDouble(value, scale), value);
    case "yearMonth":
    case "dayTime": {
      if (from.to === "second") return (micros: Exact) => checked(rescale(micros, 6, scale), micros);
      const size = unitSize(from.to);
      return (value: Exact) => checked(rescale(truncDivExact(value, size), 0, scale), value);
    }
    default: {
      const fromScale = from.kind === "decimal" ? from.scale : 0;
      return (value: Exact) => checked(rescale(value, fromScale, scale), value);
    }
  }
}
