import fc from "fast-check";
import { expect, test } from "vitest";
import {
  decimalOfDouble,
  decimalText,
  decimalToDouble,
  divideDecimal,
  parseDecimal,
  rescale,
} from "../../../sql/types/decimal.js";
import {
  addExact,
  floorDivExact,
  floorModExact,
  multiplyExact,
  roundDivExact,
  subtractExact,
  truncDivExact,
} from "../../../sql/types/exact.js";
import { doubleText, floatText, parseDouble, parseInteger } from "../../../sql/types/text.js";
import { exact } from "../../../sql/types/value.js";

const runs = { seed: 1, numRuns: 2000 };
const integer = fc.oneof(...[4n, 30n, 53n, 54n, 100n].map((bits) => fc.bigInt(-(2n ** bits), 2n ** bits)));
const abs = (n) => (n < 0n ? -n : n);

test("exact arithmetic agrees with bigint, in the one form of each integer", () => {
  fc.assert(
    fc.property(integer, integer, (a, b) => {
      const [x, y] = [exact(a), exact(b)];
      expect([addExact(x, y), subtractExact(x, y), multiplyExact(x, y)]).toEqual([a + b, a - b, a * b].map(exact));
      if (b === 0n) return;
      const rest = ((a % b) + b) % b;
      const rounded = ((2n * abs(a) + abs(b)) / (2n * abs(b))) * (a < 0n === b < 0n ? 1n : -1n);
      expect([floorModExact(x, y), floorDivExact(x, y), truncDivExact(x, y), roundDivExact(x, y)]).toEqual(
        [rest, (a - rest) / b, a / b, rounded].map(exact),
      );
    }),
    runs,
  );
});

test("a decimal's text reads back as the same number", () => {
  fc.assert(
    fc.property(integer, fc.nat(38), (n, scale) => {
      const text = decimalText(exact(n), scale);
      expect(parseDecimal(text)).toMatchObject({ unscaled: exact(n), scale });
      expect(decimalToDouble(exact(n), scale)).toBe(Number(text));
    }),
    runs,
  );
});

test("decimals round halves away from zero", () => {
  expect([rescale(125, 2, 1), rescale(-125, 2, 1), rescale(-4, 2, 1)]).toEqual([13, -13, 0]);
  expect(divideDecimal(2, 0, 3, 0, 20)).toBe(66666666666666666667n);
  expect([decimalOfDouble(1.005, 2), decimalOfDouble(-0.001, 2), decimalOfDouble(Number.NaN, 2)]).toEqual([
    101,
    0,
    undefined,
  ]);
});

test("a huge exponent is not multiplied out", () => {
  expect(parseDecimal("1e999999999").precision).toBe(1e9);
  expect(rescale(1, parseDecimal("1e-999999999").scale, 2)).toBe(0);
});

test.each(["", "-", ".", "1.2.3", "1e", "0x10", "1_000", "1 2"])("%j is no number", (text) => {
  expect([parseDecimal(text), parseDouble(text), parseInteger(text)]).toEqual([undefined, undefined, undefined]);
});

test("doubles and floats print as in Java, and read back", () => {
  expect([5, -0, 1e7, 0.001, 0.00025, 5e-324].map(doubleText)).toEqual([
    "5.0",
    "-0.0",
    "1.0E7",
    "0.001",
    "2.5E-4",
    "4.9E-324",
  ]);
  expect([0.1, 1e-45, 16777216].map(Math.fround).map(floatText)).toEqual(["0.1", "1.4E-45", "1.6777216E7"]);
  fc.assert(
    fc.property(fc.double(), (n) => Object.is(parseDouble(doubleText(n)), n)),
    runs,
  );
  fc.assert(
    fc.property(fc.float(), (n) => Object.is(Math.fround(parseDouble(floatText(n))), n)),
    runs,
  );
});
