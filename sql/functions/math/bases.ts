import { SparkError } from "../../../errors.js";
import { BIGINT, INT, STRING } from "../../types/data-type.js";
import type { Exact } from "../../types/value.js";
import { scalar } from "../definition.js";

const ALL_ONES = 2n ** 64n - 1n;

/** The digits of an integer's 64 bits, with no sign. */
export function unsignedDigits(value: Exact, base: number): string {
  return (value < 0 ? BigInt.asUintN(64, BigInt(value)) : value).toString(base).toUpperCase();
}

export const bin = scalar({
  summary: "The binary digits of an integer, in two's complement.",
  signature: [[BIGINT], STRING],
  neverFails: true,
  evaluate: (value) => unsignedDigits(value, 2),
  example: ["bin(22)", "10110"],
});

/** Reads up to the first character that is no digit. */
function leadingNumber(digits: string, base: number, ansi: boolean): bigint {
  let value = 0n;
  for (const character of digits) {
    const digit = Number.parseInt(character, base);
    if (Number.isNaN(digit)) break;
    value = value * BigInt(base) + BigInt(digit);
    if (value <= ALL_ONES) continue;
    if (!ansi) return ALL_ONES;
    const detail = `Overflow in \`conv\`: ${digits} does not fit 64 bits. Set spark.sql.ansi.enabled to false to get the largest value.`;
    throw new SparkError("ARITHMETIC_OVERFLOW", detail);
  }
  return value;
}

function isBase(base: number): boolean {
  return base >= 2 && base <= 36;
}

export const conv = scalar({
  summary: "Rewrites a 64-bit number from one base in another. A negative target base gives a signed result.",
  signature: [[STRING, INT, INT], STRING],
  givesNull: true,
  neverFails: ({ settings }) => !settings.ansi,
  prepare:
    ({ settings }) =>
    (padded, from, to) => {
      const text = padded.replace(/^ +/, "");
      if (text === "" || !isBase(from) || !isBase(Math.abs(to))) return null;
      const hasMinus = text.startsWith("-");
      const value = BigInt.asIntN(64, leadingNumber(text.slice(hasMinus ? 1 : 0), from, settings.ansi));
      if (to < 0) return (hasMinus || value < 0n ? "-" : "") + unsignedDigits(value < 0n ? -value : value, -to);
      if (!hasMinus) return unsignedDigits(value, to);
      return unsignedDigits(value < 0n ? ALL_ONES : -value, to);
    },
  example: ["conv('ff', 16, 8)", "377"],
});
