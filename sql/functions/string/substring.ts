import { BINARY, INT, STRING } from "../../types/data-type.js";
import { scalar } from "../definition.js";
import { literalAt } from "../steps.js";
import { overloads } from "../type-rules.js";
import { codePointCount, skipCodePoints, skipUtf8CodePoints, utf8CodePointCount } from "./code-points.js";

const TO_THE_END = 2 ** 31 - 1;

/** Where a part starts, from 0. It is negative when the position lies before the start, which uses up some of the length. */
function offsetOf(position: number, size: number): number {
  return position < 0 ? size + position : Math.max(position - 1, 0);
}

function partOfText(text: string, position: number, length = TO_THE_END): string {
  const offset = offsetOf(position, position < 0 ? codePointCount(text) : 0);
  const start = skipCodePoints(text, 0, offset);
  const count = length + Math.min(offset, 0);
  return count >= text.length ? text.slice(start) : text.slice(start, skipCodePoints(text, start, count));
}

function partOfBinary(bytes: Uint8Array, position: number, length = TO_THE_END): Uint8Array {
  const offset = offsetOf(position, bytes.length);
  return bytes.subarray(Math.max(offset, 0), Math.max(offset + length, 0));
}

export const substring = scalar({
  summary: "A part of a string or a binary, from a position that counts from 1, or from the end if it is negative.",
  aliases: ["substr"],
  signature: overloads(
    [
      [[STRING, INT, INT], STRING],
      [[BINARY, INT, INT], BINARY],
    ],
    1,
  ),
  neverFails: true,
  prepare: ({ type }) => (type.kind === "binary" ? partOfBinary : partOfText),
  sliceBytes(site, range) {
    const position = literalAt(site, 1);
    const length = site.args.length > 2 ? literalAt(site, 2) : TO_THE_END;
    if (site.type.kind !== "string" || typeof position !== "number" || typeof length !== "number") return undefined;
    return (bytes, start, end) => {
      const offset = offsetOf(position, position < 0 ? utf8CodePointCount(bytes, start, end) : 0);
      const from = skipUtf8CodePoints(bytes, start, end, offset);
      const count = length + Math.min(offset, 0);
      range[0] = from;
      range[1] = count >= end - from ? end : skipUtf8CodePoints(bytes, from, end, count);
    };
  },
  example: ["substring('flintstone', -5, 3)", "sto"],
});

export const length = scalar({
  summary: "The number of characters in a string, or of bytes in a binary.",
  aliases: ["char_length", "character_length", "len"],
  signature: overloads([
    [[STRING], INT],
    [[BINARY], INT],
  ]),
  neverFails: true,
  evaluate: (value: string | Uint8Array) => (typeof value === "string" ? codePointCount(value) : value.length),
  onBytes: ({ args }) => (args[0].type.kind === "string" ? utf8CodePointCount : undefined),
  example: ["length('naïve')", "5"],
});
