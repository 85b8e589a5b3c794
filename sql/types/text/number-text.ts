import { decimalText, rescale } from "../decimal.js";
import { absExact } from "../exact.js";
import { type Exact, exact } from "../value.js";

/** Java's form: `1.0`, `0.001`, `1.0E7`, `-0.0`, `NaN`. */
export function doubleText(value: number): string {
  return wholeNumberText(value, 53) ?? shortestText(value);
}

/** Java 17 writes a large whole number in full, less the digits that lie below a quarter of its last bit. */
function wholeNumberText(value: number, bits: number): string | undefined {
  const size = Math.abs(value);
  if (!(size >= 2 ** bits && size < 2 ** 63)) return undefined;
  const whole = BigInt(size);
  const spareBits = Math.max(whole.toString(2).length - bits - 2, 0);
  const dropped = String(2 ** spareBits).length - 1;
  const digits = String(rescale(exact(whole), dropped, 0));
  const fraction = digits.slice(1).replace(/0+$/, "") || "0";
  return `${value < 0 ? "-" : ""}${digits[0]}.${fraction}E${digits.length - 1 + dropped}`;
}

function shortestText(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  if (!Number.isFinite(value)) return String(value);
  const shortest = value.toExponential();
  return (shortest.includes(".") ? shortest : value.toExponential(1)).replace(/e\+?/, "E");
}

/** As `doubleText`, with the fewest digits that tell the float from its neighbours. */
export function floatText(value: number): string {
  return wholeNumberText(value, 24) ?? shortestText(shortestFloat(value));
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
