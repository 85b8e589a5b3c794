import { fitsInt64 } from "../exact.js";
import { type Exact, exact } from "../value.js";

const PLUS = 43;
const MINUS = 45;
const ZERO = 48;

function isBlank(code: number): boolean {
  return code <= 32 || code === 127;
}

/** Drops ASCII spaces and control characters from both ends, as Spark does before it reads a value. */
export function trimBlanks(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return end - start === text.length ? text : text.slice(start, end);
}

/** An integer that fits 64 bits. With `dropFraction`, `1.9` is 1. */
export function parseInteger(padded: string, dropFraction = false): Exact | undefined {
  const text = trimBlanks(padded);
  const sign = text.charCodeAt(0);
  const start = sign === MINUS || sign === PLUS ? 1 : 0;
  if (start === text.length) return undefined;
  let value = 0;
  let end = start;
  for (; end < text.length; end++) {
    const digit = text.charCodeAt(end) - ZERO;
    if (digit < 0 || digit > 9) break;
    value = value * 10 + digit;
  }
  if (end < text.length && !(dropFraction && /^\.\d*$/.test(text.slice(end)))) return undefined;
  if (value <= Number.MAX_SAFE_INTEGER) return sign === MINUS ? 0 - value : value;
  if (value > 1e19) return undefined;
  const large = exact(BigInt(text.slice(0, end)));
  return fitsInt64(large) ? large : undefined;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?[df]?$/i;
const HEXADECIMAL = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i;

/** What Java reads as a double, and `inf`, `infinity` and `nan` in any case. */
export function parseDouble(padded: string): number | undefined {
  const text = trimBlanks(padded);
  if (DECIMAL.test(text)) return Number.parseFloat(text);
  if (/^[+-]?inf(inity)?$/i.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  if (/^nan$/i.test(text) || text === "+NaN" || text === "-NaN") return Number.NaN;
  const match = HEXADECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent] = match;
  const power = Number(exponent) - 4 * fraction.length;
  // Two steps, because the power alone can be out of range when the result is not.
  const half = Math.trunc(power / 2);
  const digits = Number(`0x${whole}${fraction}`);
  const magnitude = digits === 0 ? 0 : digits * 2 ** half * 2 ** (power - half);
  return sign === "-" ? -magnitude : magnitude;
}

const BOOLEANS = new Map<string, boolean>([
  ...["true", "t", "yes", "y", "1"].map((word) => [word, true] as const),
  ...["false", "f", "no", "n", "0"].map((word) => [word, false] as const),
]);

export function parseBoolean(text: string): boolean | undefined {
  return BOOLEANS.get(text) ?? BOOLEANS.get(trimBlanks(text).toLowerCase());
}
