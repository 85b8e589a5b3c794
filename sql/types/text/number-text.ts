import { decimalText } from "../decimal.js";
import { absExact } from "../exact.js";
import type { Exact } from "../value.js";

/** Java's form: `1.0`, `0.001`, `1.0E7`, `-0.0`, `NaN`. */
export function doubleText(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  if (!Number.isFinite(value)) return String(value);
  const shortest = value.toExponential();
  return (shortest.includes(".") ? shortest : value.toExponential(1)).replace(/e\+?/, "E");
}

/** As `doubleText`, with the fewest digits that tell the float from its neighbours. */
export function floatText(value: number): string {
  return doubleText(shortestFloat(value));
}

function shortestFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  // Any six digits survive a trip through a float, except among the subnormal ones.
  for (let digits = Math.abs(value) < 2 ** -126 ? 2 : 6; digits < 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return Number(value.toPrecision(9));
}

/** Java's `BigDecimal.toString`, which turns to an exponent below 0.000001: `1.5E-7`, `0E-10`. */
export function scientificDecimalText(value: Exact, scale: number): string {
  if (scale <= 6) return decimalText(value, scale);
  const places = String(absExact(value)).length - 1;
  return places - scale >= -6 ? decimalText(value, scale) : `${decimalText(value, places)}E${places - scale}`;
}
