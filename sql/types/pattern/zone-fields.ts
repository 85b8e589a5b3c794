/** The letters that stand for a zone or an offset. */
import { findZone, fixedZone, type Zone } from "../zone.js";
import { regionName, regionNamedAt } from "../zone/names.js";
import { offsetText, parseOffset } from "../zone/offset.js";
import type { LetterToken } from "./tokens.js";

export const ZONE_LETTERS = "VzOXxZ";

/** Each form of `Z` is a form of another letter. */
function withoutZ(token: LetterToken): LetterToken {
  if (token.letter !== "Z") return token;
  if (token.count < 4) return { ...token, letter: "x", count: 2 };
  return { ...token, letter: token.count === 4 ? "O" : "X" };
}

export function zoneWriterOf(token: LetterToken): (zone: Zone, offset: number, epochSeconds: number) => string {
  const { letter, count } = withoutZ(token);
  switch (letter) {
    case "V":
      return (zone) => zone.id;
    case "z":
      return (zone, offset, seconds) =>
        /^Z$|^UT$|[+-]\d\d:/.test(zone.id) ? zone.id : regionName(zone.id, seconds, offset, count === 4);
    case "O":
      return (_, offset) => {
        const full = offset === 0 ? "" : offsetText(offset);
        return `GMT${count === 4 ? full : full.replace(/^(.)0/, "$1").replace(/^(.\d+):00$/, "$1")}`;
      };
    default:
      return (_, offset) => {
        if (offset === 0 && letter === "X") return "Z";
        const text = count < 4 ? offsetText(offset).slice(0, 6) : offsetText(offset);
        if (count === 3 || count === 5) return text;
        return (count === 1 ? text.replace(":00", "") : text).replaceAll(":", "");
      };
  }
}

export type ZoneReader = (text: string, start: number) => { zone: Zone; end: number } | undefined;

const OFFSET_SHAPES = [
  "\\d\\d(?:\\d\\d)?",
  "\\d{4}",
  "\\d\\d:\\d\\d",
  "\\d{4}(?:\\d\\d)?",
  "\\d\\d:\\d\\d(?::\\d\\d)?",
];

export function zoneReaderOf(token: LetterToken): ZoneReader {
  const { letter, count } = withoutZ(token);
  switch (letter) {
    case "V":
      return readZoneId;
    case "z":
      return (text, start) => {
        const named = regionNamedAt(text, start);
        const zone = named && findZone(named.region);
        return zone ? { zone, end: named.end } : readZoneId(text, start);
      };
    case "O":
      return offsetReader(`GMT([+-]${count === 4 ? OFFSET_SHAPES[4] : "\\d\\d?(?::\\d\\d){0,2}"})?`);
    default:
      return offsetReader(`([+-]${OFFSET_SHAPES[count - 1]})${letter === "X" ? "|Z" : ""}`);
  }
}

const ZONE_ID = /(?:UTC|GMT|UT)?[+-]\d\d:\d\d(?::\d\d)?|[A-Za-z]+(?:\/[\w+-]+)+|[A-Za-z]\w*/y;

function readZoneId(text: string, start: number): ReturnType<ZoneReader> {
  ZONE_ID.lastIndex = start;
  const id = ZONE_ID.exec(text)?.[0];
  if (id === undefined) return undefined;
  const zone = findZone(id);
  return zone && { zone, end: start + id.length };
}

function offsetReader(source: string): ZoneReader {
  const shape = new RegExp(source, "iy");
  let last: { written: string; zone: Zone } | undefined;
  return (text, start) => {
    shape.lastIndex = start;
    const match = shape.exec(text);
    if (!match) return undefined;
    if (last?.written !== match[0]) {
      const offset = match[1] === undefined ? 0 : parseOffset(match[1]);
      if (offset === undefined) return undefined;
      last = { written: match[0], zone: fixedZone(offset) };
    }
    return { zone: last.zone, end: shape.lastIndex };
  };
}
