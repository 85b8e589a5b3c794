import type { Exact } from "../value.js";
import type { Zone } from "../zone.js";
import { type Fields, newFields, resolveFields, slotOf } from "./fields.js";
import { type Names, namesOf } from "./names.js";
import type { LetterToken, Token } from "./tokens.js";
import { ZONE_LETTERS, zoneReaderOf } from "./zone-fields.js";

export interface ParsedDatetime {
  /** The wall-clock time as written. */
  readonly localMicros: Exact;
  /** The zone or offset that the text names, if any. */
  readonly zone: Zone | undefined;
}

/** Reads at `start`, and gives the position after what it read, or `NO_MATCH`. */
type Reader = (text: string, start: number, fields: Fields) => number;

const NO_MATCH = -1;
const MOST_DIGITS = 19;

export function parserOf(tokens: readonly Token[]): (text: string) => ParsedDatetime | undefined {
  const read = sequenceReader(tokens);
  const fields = newFields();
  return (text) => {
    fields.values.fill(Number.NaN);
    fields.zone = undefined;
    if (read(text, 0, fields) !== text.length) return undefined;
    const localMicros = resolveFields(fields);
    return localMicros === undefined ? undefined : { localMicros, zone: fields.zone };
  };
}

function sequenceReader(tokens: readonly Token[]): Reader {
  const readers: Reader[] = [];
  // In `yyyyMMdd`, the year must leave four digits for the fields of fixed width that follow it.
  let reserved = 0;
  for (const token of tokens.toReversed()) {
    readers.push(readerOf(token, reserved));
    const width = fixedWidthOf(token);
    reserved = width === 0 ? 0 : reserved + width;
  }
  readers.reverse();
  return (text, start, fields) => {
    let position = start;
    for (let i = 0; i < readers.length && position !== NO_MATCH; i++) position = readers[i](text, position, fields);
    return position;
  };
}

function fixedWidthOf(token: Token): number {
  if (token.kind !== "letter") return 0;
  if (token.letter === "S") return token.count;
  if (token.letter === "D") return token.count === 3 ? 3 : 0;
  return token.count === 2 && "yMLdHhKkms".includes(token.letter) ? 2 : 0;
}

function readerOf(token: Token, reserved: number): Reader {
  if (token.kind === "text") return textReader(token.text);
  if (token.kind === "optional") return optionalReader(sequenceReader(token.tokens));
  if (ZONE_LETTERS.includes(token.letter)) return zoneReader(token);
  const names = namesOf(token);
  if (names) return nameReader(names, slotOf(token.letter));
  if (token.letter === "S") return fractionReader(token.count);
  return token.letter === "y" && token.count !== 2 ? yearReader(token.count, reserved) : numberReader(token, reserved);
}

function textReader(expected: string): Reader {
  const lower = expected.toLowerCase();
  const first = expected.charCodeAt(0);
  const { length } = expected;
  return (text, start) => {
    if (length === 1 && text.charCodeAt(start) === first) return start + 1;
    return text.slice(start, start + length).toLowerCase() === lower ? start + length : NO_MATCH;
  };
}

function optionalReader(read: Reader): Reader {
  const saved = newFields().values;
  return (text, start, fields) => {
    const { zone } = fields;
    saved.set(fields.values);
    const end = read(text, start, fields);
    if (end !== NO_MATCH) return end;
    fields.values.set(saved);
    fields.zone = zone;
    return start;
  };
}

function zoneReader(token: LetterToken): Reader {
  const read = zoneReaderOf(token);
  return (text, start, fields) => {
    const found = read(text, start);
    if (!found) return NO_MATCH;
    // An offset is exact where a region can be ambiguous, so it wins when the text has both.
    if (fields.zone?.fixedOffset === undefined) fields.zone = found.zone;
    return found.end;
  };
}

function nameReader({ words, first }: Names, slot: number): Reader {
  const lowerWords = words.map((word) => word.toLowerCase());
  const longest = Math.max(...words.map((word) => word.length));
  return (text, start, fields) => {
    const ahead = text.slice(start, start + longest).toLowerCase();
    const index = lowerWords.findIndex((word) => ahead.startsWith(word));
    return index < 0 ? NO_MATCH : store(fields, slot, index + first, start + words[index].length);
  };
}

function numberReader(token: LetterToken, reserved: number): Reader {
  const { letter, count } = token;
  const slot = slotOf(letter);
  const base = letter === "y" ? 2000 : 0;
  const fixed = fixedWidthOf(token) > 0;
  const most = count === 1 ? MOST_DIGITS : 3;
  return (text, start, fields) => {
    const end = fixed ? digitsEnd(text, start, count, count, 0) : digitsEnd(text, start, count, most, reserved);
    return end === NO_MATCH ? NO_MATCH : store(fields, slot, base + numberIn(text, start, end), end);
  };
}

/** From four letters on, a year with more digits than letters must have a sign, and no other may have a plus. */
function yearReader(count: number, reserved: number): Reader {
  const slot = slotOf("y");
  return (text, start, fields) => {
    const sign = text[start];
    const first = sign === "-" || sign === "+" ? start + 1 : start;
    const end = digitsEnd(text, first, count, MOST_DIGITS, reserved);
    if (end === NO_MATCH) return NO_MATCH;
    const year = numberIn(text, first, end);
    if (sign === "-") return year === 0 ? NO_MATCH : store(fields, slot, -year, end);
    const needsPlus = count >= 4 && end - first > count;
    return needsPlus === (sign === "+") ? store(fields, slot, year, end) : NO_MATCH;
  };
}

function fractionReader(count: number): Reader {
  const slot = slotOf("S");
  return (text, start, fields) => {
    const end = digitsEnd(text, start, 1, count, 0);
    if (end === NO_MATCH) return NO_MATCH;
    const kept = Math.min(end - start, 6);
    return store(fields, slot, numberIn(text, start, start + kept) * 10 ** (6 - kept), end);
  };
}

function digitsEnd(text: string, start: number, least: number, most: number, reserved: number): number {
  const limit = Math.min(text.length, start + most + reserved);
  let end = start;
  while (end < limit && text.charCodeAt(end) >= 48 && text.charCodeAt(end) <= 57) end++;
  return end - start < least ? NO_MATCH : Math.max(end - reserved, start + least);
}

function numberIn(text: string, start: number, end: number): number {
  let value = 0;
  for (let i = start; i < end; i++) value = value * 10 + text.charCodeAt(i) - 48;
  return value;
}

/** A field that a pattern has twice must be the same both times. */
function store({ values }: Fields, slot: number, value: number, end: number): number {
  if (!Number.isNaN(values[slot]) && values[slot] !== value) return NO_MATCH;
  values[slot] = value;
  return end;
}
