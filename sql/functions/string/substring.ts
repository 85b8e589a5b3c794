import { literal } from "../../plan/build.js";
import { BINARY, INT, STRING } from "../../types/data-type.js";
import { macro, scalar } from "../definition.js";
import { literalAt } from "../steps.js";
import { expectArity, overloads } from "../type-rules.js";
import { codePointCount, skipCodePoints, skipUtf8CodePoints, utf8CodePointCount } from "./code-points.js";

const TO_THE_END = 2 ** 31 - 1;

/**
 * Where a part starts, from 0. It is negative when the position lies before the start, which uses up some of the
 * length.
 */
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
  resultHint: "text",
  example: ["substring('flintstone', -5, 3)", "sto"],
});

const ofStringOrBinary = overloads([
  [[STRING], INT],
  [[BINARY], INT],
]);

export const length = scalar({
  summary: "The number of characters in a string, or of bytes in a binary.",
  aliases: ["char_length", "character_length", "len"],
  signature: ofStringOrBinary,
  neverFails: true,
  evaluate: (value: string | Uint8Array) => (typeof value === "string" ? codePointCount(value) : value.length),
  onBytes: ({ args }) => (args[0].type.kind === "string" ? utf8CodePointCount : undefined),
  resultHint: "int",
  example: ["length('naïve')", "5"],
});

export const left = macro({
  summary: "The first n characters of a string, or bytes of a binary.",
  expand(args, context) {
    expectArity(args, context, 2);
    return context.call("substring", [args[0], literal(1, INT), args[1]]);
  },
  resultHint: "text",
  example: ["left('flintstone', 5)", "flint"],
});

export const right = scalar({
  summary: "The last n characters of a string.",
  signature: [[STRING, INT], STRING],
  neverFails: true,
  evaluate: (text, count) => (count > 0 ? partOfText(text, -count) : ""),
  sliceBytes(site, range) {
    const count = literalAt(site, 1);
    if (typeof count !== "number") return undefined;
    return (bytes, start, end) => {
      range[0] = skipUtf8CodePoints(bytes, start, end, utf8CodePointCount(bytes, start, end) - count);
      range[1] = end;
    };
  },
  example: ["right('flintstone', 5)", "stone"],
});

function overlayText(text: string, patch: string, position: number, covered = -1): string {
  const after = (position + (covered < 0 ? codePointCount(patch) : covered)) | 0;
  return partOfText(text, 1, position - 1) + patch + partOfText(text, after);
}

function overlayBinary(bytes: Uint8Array, patch: Uint8Array, position: number, covered = -1): Uint8Array {
  const after = (position + (covered < 0 ? patch.length : covered)) | 0;
  return new Uint8Array(Buffer.concat([partOfBinary(bytes, 1, position - 1), patch, partOfBinary(bytes, after)]));
}

export const overlay = scalar({
  summary: "Writes a patch over a string or a binary from a position, covering its own length or a given one.",
  signature: overloads(
    [
      [[STRING, STRING, INT, INT], STRING],
      [[BINARY, BINARY, INT, INT], BINARY],
    ],
    1,
  ),
  neverFails: true,
  prepare: ({ type }) => (type.kind === "binary" ? overlayBinary : overlayText),
  resultHint: "text",
  example: ["overlay('flintstone' PLACING 'lock' FROM 6 FOR 5)", "flintlock"],
});

export const octet_length = scalar({
  summary: "The number of bytes in a string, as UTF-8, or in a binary.",
  signature: ofStringOrBinary,
  neverFails: true,
  evaluate: (value: string | Uint8Array) => Buffer.byteLength(value),
  onBytes: () => (_bytes, start, end) => end - start,
  resultHint: "int",
  example: ["octet_length('naïve')", "6"],
});

export const bit_length = scalar({
  summary: "The number of bits in a string, as UTF-8, or in a binary.",
  signature: ofStringOrBinary,
  neverFails: true,
  evaluate: (value: string | Uint8Array) => Buffer.byteLength(value) << 3,
  onBytes: () => (_bytes, start, end) => (end - start) << 3,
  resultHint: "int",
  example: ["bit_length('naïve')", "48"],
});
