import { BIGINT, BINARY } from "../../types/data-type.js";
import { absExact, addExact, floorModExact, subtractExact, truncDivExact } from "../../types/exact.js";
import { setBits } from "../arithmetic/bitwise.js";
import { scalar } from "../definition.js";

const BUCKET_BITS = 32768;

export const bitmap_bucket_number = scalar({
  summary: "The bitmap that an integer belongs in, when each holds 32,768 bits.",
  signature: [[BIGINT], BIGINT],
  neverFails: true,
  evaluate: (value) =>
    value > 0 ? addExact(truncDivExact(subtractExact(value, 1), BUCKET_BITS), 1) : truncDivExact(value, BUCKET_BITS),
  example: ["bitmap_bucket_number(40000)", "2"],
});

export const bitmap_bit_position = scalar({
  summary: "The place of an integer in its bitmap.",
  signature: [[BIGINT], BIGINT],
  neverFails: true,
  evaluate: (value) => floorModExact(value > 0 ? subtractExact(value, 1) : absExact(value), BUCKET_BITS),
  example: ["bitmap_bit_position(40000)", "7231"],
});

export const bitmap_count = scalar({
  summary: "The number of bits that are set in a binary.",
  signature: [[BINARY], BIGINT],
  neverFails: true,
  evaluate: (bytes) => bytes.reduce((count, byte) => count + setBits(byte), 0),
  example: ["bitmap_count(X'0703')", "5"],
});
