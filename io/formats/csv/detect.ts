import { BACKSLASH, QUOTE } from "../../text/ascii.js";
import { type Dialect, NONE, SEPARATORS } from "./dialect.js";
import { recordText, type SampleRecord, sampleRecords } from "./sample.js";
import type { Lines } from "./tokenizer.js";

/** One way to read the start of a file. */
export interface Reading {
  readonly dialect: Dialect;
  /** The records above the header. */
  readonly titles: readonly SampleRecord[];
  /** The first record of the table, and those that follow it. */
  readonly records: readonly SampleRecord[];
}

export interface Clues {
  readonly hasHeader: boolean;
  readonly mayHaveTitles: boolean;
  /** The one that the file declares. */
  readonly separator: string | undefined;
}

export const SAMPLE_RECORDS = 64;
const MAX_TITLES = 20;

/** Works out the separator and the title rows. A comma is the separator unless another one fits clearly better. */
export function detectReading(lines: Lines, from: number, dialect: Dialect, clues: Clues): Reading {
  const text = lines.bytes.subarray(from, lines.end);
  const present = SEPARATORS.filter((separator) => separator === "," || text.includes(separator.charCodeAt(0)));
  const readings = (clues.separator === undefined ? present : [clues.separator]).map((separator) =>
    readingWith(lines, from, { ...dialect, separator }, clues),
  );
  return readings.reduce((best, other) => (fitsBetter(other, best, lines, clues) ? other : best));
}

/** Spark writes a quote inside quotes as `\"`, which RFC 4180 reads as the field's end with text after it. */
export function detectEscape(lines: Lines, from: number, dialect: Dialect): Dialect {
  const { bytes, end } = lines;
  if (dialect.quote !== QUOTE || dialect.escape !== NONE || !bytes.subarray(from, end).includes(BACKSLASH))
    return dialect;
  const misquoted = (candidate: Dialect): number =>
    sampleRecords(lines, from, candidate, Number.POSITIVE_INFINITY).filter((one) => one.isMisquoted).length;
  const escaped = { ...dialect, escape: BACKSLASH };
  return misquoted(dialect) > 0 && misquoted(escaped) === 0 ? escaped : dialect;
}

function readingWith(lines: Lines, from: number, dialect: Dialect, clues: Clues): Reading {
  const all = sampleRecords(lines, from, dialect, SAMPLE_RECORDS);
  const titles = all.slice(0, clues.mayHaveTitles ? countTitles(all) : 0);
  const records = all.slice(titles.length);
  if (!clues.hasHeader || records.length === 0) return { dialect, titles, records };
  const names = recordText(lines, records[0])
    .replace(/"[^"]*"/g, "q")
    .split(dialect.separator)
    .slice(1);
  if (names.at(-1) === "") names.pop();
  if (names.length === 0 || !names.every((name) => name.startsWith(" "))) return { dialect, titles, records };
  const spaced = { ...dialect, spaced: true };
  return { dialect: spaced, titles, records: sampleRecords(lines, records[0].start, spaced, SAMPLE_RECORDS) };
}

function fitsBetter(other: Reading, best: Reading, lines: Lines, { hasHeader }: Clues): boolean {
  const [otherShare, bestShare] = [agreement(other), agreement(best)];
  if (widthOf(other) < 2) return false;
  if (widthOf(best) < 2) return otherShare >= 0.75 || (hasHeader && otherShare > 0);
  if (otherShare < 0.75 || otherShare !== bestShare) return otherShare >= 0.75 && otherShare > bestShare;
  if (other.titles.length !== best.titles.length) return other.titles.length < best.titles.length;
  if (other.dialect.separator === "\t" || (hasHeader && widthOf(other) > widthOf(best))) return true;
  // Commas that only ever stand between digits are decimal commas.
  return best.dialect.separator === "," && !best.records.some((one) => /(?<!\d),|,(?!\d)/.test(recordText(lines, one)));
}

function widthOf({ records }: Reading): number {
  return records[0]?.fields.length ?? 0;
}

/** The share of records that are as wide as the first. */
function agreement(reading: Reading): number {
  const { records } = reading;
  const agreeing = records.filter(({ fields, isMisquoted }) => !isMisquoted && fields.length === widthOf(reading));
  return agreeing.length / Math.max(records.length, 1);
}

/** Rows are titles only if they are nearly empty or comments, and a row of names as wide as the table follows them. */
function countTitles(records: readonly SampleRecord[]): number {
  const width = records[records.length >> 1]?.fields.length ?? 0;
  const tableWidth = Math.max(width, records.at(-1)?.fields.length ?? 0);
  const count = records.findIndex((record) => !isTitle(record, tableWidth));
  if (count <= 0 || count > MAX_TITLES || count === records.length - 1 || tableWidth < 2) return 0;
  const { fields } = records[count];
  const names = fields.filter((name) => name !== null && name.trim() !== "");
  const areNames = names.length >= Math.max(fields.length - 1, 2) && !names.some((name) => NUMERIC.test(name ?? ""));
  if (!areNames || fields.length !== records[count + 1].fields.length) return 0;
  // Two columns of words under one word are as likely a list of names with commas in them.
  const hasFigures = records.slice(count + 1).some((one) => one.fields.some((value) => /\d/.test(value ?? "")));
  const isPlainlyTitle = /^#|\s|^$/.test(records[0].fields[0] ?? "");
  return hasFigures || isPlainlyTitle || fields.length > 2 ? count : 0;
}

/** A number in any locale's spelling. */
export const NUMERIC = /^\s*[+-]?[\d.,]*\d\s*$/;

function isTitle({ fields }: SampleRecord, tableWidth: number): boolean {
  const filled = fields.filter((value) => value !== null && value.trim() !== "").length;
  if (filled === 0 || (filled === 1 && fields[0] !== null)) return true;
  if (fields.length === tableWidth) return fields[0]?.startsWith("# ") === true && fields[1]?.startsWith(" ") === true;
  return fields[0]?.startsWith("#") === true || filled * 2 <= tableWidth;
}
