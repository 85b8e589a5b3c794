import { literal } from "../../plan/build.js";
import { BIGINT, DOUBLE, INT } from "../../types/data-type.js";
import { multiplyExact } from "../../types/exact.js";
import type { Exact } from "../../types/value.js";
import { macro, scalar } from "../definition.js";
import { expectArity } from "../type-rules.js";
import { ofDouble } from "./real.js";

export const e = macro({
  summary: "The base of the natural logarithm.",
  expand(args, context) {
    expectArity(args, context, 0);
    return literal(Math.E, DOUBLE);
  },
  resultHint: "double!",
  example: ["round(e(), 4)", "2.7183"],
});

export const sqrt = ofDouble(Math.sqrt, {
  summary: "The square root.",
  example: ["sqrt(6.25)", "2.5"],
});

export const cbrt = ofDouble(Math.cbrt, {
  summary: "The cube root.",
  example: ["cbrt(-125)", "-5.0"],
});

export const exp = ofDouble(Math.exp, {
  summary: "e to a power.",
  example: ["round(exp(2), 3)", "7.389"],
});

export const expm1 = ofDouble(Math.expm1, {
  summary: "e to a power, less 1, which stays precise near 0.",
  example: ["expm1(1e-20)", "1.0E-20"],
});

export const ln = ofDouble((x) => (x <= 0 ? null : Math.log(x)), {
  summary: "The natural logarithm, or null for 0 or less.",
  example: ["round(ln(20), 3)", "2.996"],
});

export const log10 = ofDouble((x) => (x <= 0 ? null : Math.log10(x)), {
  summary: "The logarithm to base 10, or null for 0 or less.",
  example: ["log10(10000)", "4.0"],
});

export const log2 = ofDouble((x) => (x <= 0 ? null : Math.log(x) / Math.LN2), {
  summary: "The logarithm to base 2, or null for 0 or less.",
  example: ["log2(64)", "6.0"],
});

export const log1p = ofDouble((x) => (x <= -1 ? null : Math.log1p(x)), {
  summary: "The natural logarithm of 1 plus a number, which stays precise near 0.",
  example: ["log1p(1e-20)", "1.0E-20"],
});

export const log = scalar({
  summary: "The natural logarithm, or with two arguments the logarithm of the second to the base of the first.",
  signature: [[DOUBLE, DOUBLE], DOUBLE],
  optional: 1,
  givesNull: true,
  neverFails: true,
  evaluate(first, second?: number) {
    if (first <= 0) return null;
    if (second === undefined) return Math.log(first);
    return second <= 0 ? null : Math.log(second) / Math.log(first);
  },
  example: ["log(4, 64)", "3.0"],
});

/** JavaScript's own power can miss the last digit of a whole result, such as 10 to the 308th. */
function raised(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  const estimate = base ** exponent;
  if (!Number.isInteger(base) || !Number.isInteger(exponent)) return estimate;
  if (base === 10 && Math.abs(exponent) < 400) return Number(`1e${exponent}`);
  const isRounded = Number.isFinite(estimate) && Math.abs(estimate) > Number.MAX_SAFE_INTEGER;
  return isRounded ? Number(BigInt(base) ** BigInt(exponent)) : estimate;
}

export const power = scalar({
  summary: "A number raised to a power.",
  aliases: ["pow"],
  signature: [[DOUBLE, DOUBLE], DOUBLE],
  neverFails: true,
  evaluate: raised,
  example: ["power(3, 4)", "81.0"],
});

/** Beyond this factor from 1, a square could overflow or vanish. */
const SAFE_TO_SQUARE = 2 ** 500;

export const hypot = scalar({
  summary: "The length of the long side of a right triangle, from the two short ones.",
  signature: [[DOUBLE, DOUBLE], DOUBLE],
  neverFails: true,
  evaluate(a, b) {
    const longer = Math.max(Math.abs(a), Math.abs(b));
    return longer < SAFE_TO_SQUARE && longer > 1 / SAFE_TO_SQUARE ? Math.sqrt(a * a + b * b) : Math.hypot(a, b);
  },
  example: ["hypot(5, 12)", "13.0"],
});

export const factorial = scalar({
  summary: "The product of the integers from 1 to n, or null unless n is from 0 to 20.",
  signature: [[INT], BIGINT],
  givesNull: true,
  neverFails: true,
  evaluate(n) {
    if (n < 0 || n > 20) return null;
    let product: Exact = 1;
    for (let factor = 2; factor <= n; factor++) product = multiplyExact(product, factor);
    return product;
  },
  example: ["factorial(6)", "720"],
});
