import { absExact, exactOfDigits, multiplyExact, negateExact, roundDivExact } from "./exact.js";
import { type Exact, exact } from "./value.js";

const POWERS: readonly Exact[] = Array.from({ length: 120 }, (_, n) => exact(10n ** BigInt(n)));
/** The powers of ten that a double holds exactly. */
const DOUBLE_POWERS = Float64Array.from({ length: 23 }, (_, n) => Number(POWERS[n]));

export function powerOfTen(n: number): Exact {
  return n < POWERS.length ? POWERS[n] : 10n ** BigInt(n);
}

/** Whether an unscaled value has at most `precision` digits. */
export function fitsPrecision(value: Exact, precision: number): boolean {
  if (typeof value === "number") return precision > 15 || Math.abs(value) < DOUBLE_POWERS[precision];
  return absExact(value) < powerOfTen(precision);
}

export function digitCount(value: Exact): number {
  return String(absExact(value)).length;
}

/** The same number at another scale, with halves rounded away from zero. */
export function rescale(value: Exact, fromScale: number, toScale: number): Exact {
  if (toScale === fromScale) return value;
  if (toScale > fromScale) return multiplyExact(value, powerOfTen(toScale - fromScale));
  const dropped = fromScale - toScale;
  if (dropped >= POWERS.length && dropped > digitCount(value)) return 0;
  return roundDivExact(value, powerOfTen(dropped));
}

/** `a / b` at `resultScale`, with halves rounded away from zero. `b` must not be 0. */
export function divideDecimal(a: Exact, aScale: number, b: Exact, bScale: number, resultScale: number): Exact {
  const shift = resultScale + bScale - aScale;
  if (shift >= 0) return roundDivExact(multiplyExact(a, powerOfTen(shift)), b);
  return roundDivExact(a, multiplyExact(b, powerOfTen(-shift)));
}

/** Plain notation, with exactly `scale` digits after the point. */
export function decimalText(value: Exact, scale: number): string {
  if (scale <= 0) return value === 0 ? "0" : String(value) + "0".repeat(-scale);
  const digits = String(absExact(value)).padStart(scale + 1, "0");
  const point = digits.length - scale;
  return `${value < 0 ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`;
}

/** The nearest double. */
export function decimalToDouble(value: Exact, scale: number): number {
  if (scale === 0) return Number(value);
  if (typeof value === "number" && scale > 0 && scale < DOUBLE_POWERS.length) return value / DOUBLE_POWERS[scale];
  return Number(`${value}e${-scale}`);
}

export interface ParsedDecimal {
  readonly unscaled: Exact;
  /** Never less than the scale. It can be more than a decimal type allows, which the caller checks. */
  readonly precision: number;
  /** Never negative: `1e3` is 1000 at scale 0. */
  readonly scale: number;
}

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,10}))?$/;
/** Past every decimal type and every double, so larger powers need not be multiplied out. */
const LARGEST_SHIFT = 400;

/** Reads `-12.50` or `1.2e3`, with no spaces around it. `unscaled` is right only up to a precision of 400. */
export function parseDecimal(text: string): ParsedDecimal | undefined {
  return parseShortDecimal(text) ?? parseAnyDecimal(text);
}

function parseShortDecimal(text: string): ParsedDecimal | undefined {
  if (text.length > 15) return undefined;
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  let unscaled = 0;
  let significant = 0;
  let point = -1;
  for (let i = start; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) {
      unscaled = unscaled * 10 + digit;
      if (unscaled > 0) significant++;
    } else if (text[i] === "." && point < 0) point = i;
    else return undefined;
  }
  if (text.length - start === (point < 0 ? 0 : 1)) return undefined;
  const scale = point < 0 ? 0 : text.length - point - 1;
  return { unscaled: start === 1 ? 0 - unscaled : unscaled, precision: Math.max(significant, scale, 1), scale };
}

function parseAnyDecimal(text: string): ParsedDecimal | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  if (whole === "" && fraction === "") return undefined;
  const digits = (whole + fraction).replace(/^0+(?=\d)/, "");
  const scale = fraction.length - Number(exponent);
  const magnitude = exactOfDigits(digits);
  const unscaled = sign === "-" ? negateExact(magnitude) : magnitude;
  if (scale >= 0) return { unscaled, precision: Math.max(digits.length, scale), scale };
  return {
    unscaled: multiplyExact(unscaled, powerOfTen(Math.min(-scale, LARGEST_SHIFT))),
    precision: unscaled === 0 ? 1 : digits.length - scale,
    scale: 0,
  };
}

/** A double's shortest decimal text, rounded half up to `scale`; `undefined` for NaN and the infinities. */
export function decimalOfDouble(value: number, scale: number): Exact | undefined {
  if (scale >= 0 && scale < DOUBLE_POWERS.length) {
    const scaled = value * DOUBLE_POWERS[scale];
    const nearest = Math.round(scaled);
    // Away from a tie, the error of the product cannot change the rounding.
    if (Math.abs(scaled) < 1e13 && Math.abs(scaled - nearest) < 0.49) return nearest + 0;
  }
  const parsed = parseDecimal(String(value));
  return parsed && rescale(parsed.unscaled, parsed.scale, scale);
}
