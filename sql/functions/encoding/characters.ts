import { BIGINT, INT, STRING } from "../../types/data-type.js";
import { floorModExact } from "../../types/exact.js";
import { scalar } from "../definition.js";

export const ascii = scalar({
  summary: "The code point of a string's first character, or 0 if it is empty.",
  signature: [[STRING], INT],
  neverFails: true,
  evaluate: (text) => text.codePointAt(0) ?? 0,
  example: ["ascii('Flint')", "70"],
});

export const char = scalar({
  summary: "The character whose code is a number modulo 256, or an empty string for a negative one.",
  aliases: ["chr"],
  signature: [[BIGINT], STRING],
  neverFails: true,
  evaluate: (code) => (code < 0 ? "" : String.fromCharCode(Number(floorModExact(code, 256)))),
  example: ["char(70)", "F"],
});
