import fc from "fast-check";
import * as t from "../../sql/types/data-type.js";
import { exact } from "../../sql/types/value.js";

const wide = (bits) => fc.oneof(fc.integer({ min: -3, max: 3 }), fc.bigInt(-(2n ** bits), 2n ** bits - 1n).map(exact));
const text = fc.string({ unit: fc.constantFrom("a", "b", "\0", "é", "ﬀ", "😀"), maxLength: 9 });
const orNull = (values) => fc.option(values, { freq: 6 });

const VALUES_BY_TYPE = [
  [t.BOOLEAN, fc.boolean()],
  [t.TINYINT, fc.integer({ min: -128, max: 127 })],
  [t.INT, fc.oneof(fc.integer(), fc.nat(4))],
  [t.BIGINT, wide(63n)],
  [t.decimalType(38, 2), wide(120n)],
  [t.DOUBLE, fc.oneof(fc.double(), fc.constantFrom(0, -0, Number.NaN, 1.5))],
  [t.STRING, text],
  [t.arrayType(t.STRING), fc.array(orNull(text), { maxLength: 3 })],
  [t.structType([t.field("n", t.BIGINT), t.field("b", t.BOOLEAN)]), fc.tuple(orNull(wide(63n)), orNull(fc.boolean()))],
];

/** A type of each layout, with this many values of it. */
export const columnOf = (length) =>
  fc.constantFrom(...VALUES_BY_TYPE).chain(([type, values]) =>
    fc.record({
      type: fc.constant(type),
      values: fc.array(orNull(values), { minLength: length, maxLength: length }),
    }),
  );
