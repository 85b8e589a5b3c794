import { SparkError } from "../../../errors.js";
import {
  type CivilDate,
  civilOf,
  daysOf,
  daysOfMicros,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  timeOfDay,
  weekdayOf,
} from "../calendar.js";
import type { Exact } from "../value.js";
import type { Zone } from "../zone.js";
import { namesOf } from "./names.js";
import { hasLetter, type LetterToken, type Token } from "./tokens.js";
import { ZONE_LETTERS, zoneWriterOf } from "./zone-fields.js";

interface Moment extends CivilDate {
  readonly days: number;
  readonly time: number;
  readonly zone: Zone | undefined;
  readonly offset: number;
}

type Writer = (moment: Moment) => string;
export type Formatter = (localMicros: Exact, zone: Zone | undefined, offset: number) => string;

const hourOf = ({ time }: Moment): number => Math.floor(time / MICROS_PER_HOUR);
const quarterOf = ({ month }: Moment): number => Math.ceil(month / 3);

const NUMBERS: Readonly<Record<string, (moment: Moment) => number>> = {
  G: ({ year }) => (year > 0 ? 1 : 0),
  Q: quarterOf,
  q: quarterOf,
  M: ({ month }) => month,
  L: ({ month }) => month,
  D: ({ days, year }) => days - daysOf(year, 1, 0),
  d: ({ day }) => day,
  E: ({ days }) => weekdayOf(days),
  F: ({ day }) => ((day - 1) % 7) + 1,
  a: (moment) => (hourOf(moment) < 12 ? 0 : 1),
  H: hourOf,
  k: (moment) => hourOf(moment) || 24,
  K: (moment) => hourOf(moment) % 12,
  h: (moment) => hourOf(moment) % 12 || 12,
  m: ({ time }) => Math.floor(time / MICROS_PER_MINUTE) % 60,
  s: ({ time }) => Math.floor(time / MICROS_PER_SECOND) % 60,
};

export function formatterOf(tokens: readonly Token[]): Formatter {
  const write = sequenceWriter(tokens, hasLetter(tokens, "G"));
  return (localMicros, zone, offset) => {
    const days = daysOfMicros(localMicros);
    const { year, month, day } = civilOf(days);
    return write({ year, month, day, days, time: timeOfDay(localMicros), zone, offset });
  };
}

function sequenceWriter(tokens: readonly Token[], hasEra: boolean): Writer {
  const writers = tokens.map((token) => writerOf(token, hasEra));
  return (moment) => {
    let text = "";
    for (const write of writers) text += write(moment);
    return text;
  };
}

function writerOf(token: Token, hasEra: boolean): Writer {
  if (token.kind === "text") return () => token.text;
  if (token.kind === "optional") {
    const write = sequenceWriter(token.tokens, hasEra);
    const needsZone = token.tokens.some((one) => one.kind === "letter" && ZONE_LETTERS.includes(one.letter));
    return needsZone ? (moment) => (moment.zone ? write(moment) : "") : write;
  }
  const { letter, count } = token;
  if (ZONE_LETTERS.includes(letter)) return zoneWriter(token);
  if (letter === "y") return ({ year }) => yearText(hasEra && year < 1 ? 1 - year : year, count);
  if (letter === "S") return ({ time }) => padded((time % MICROS_PER_SECOND) * 1000, 9).slice(0, count);
  const numberOf = NUMBERS[letter];
  const names = namesOf(token);
  return names ? (moment) => names.words[numberOf(moment) - names.first] : (moment) => padded(numberOf(moment), count);
}

function padded(value: number, width: number): string {
  const digits = String(value);
  return digits.length < width ? digits.padStart(width, "0") : digits;
}

function yearText(year: number, count: number): string {
  if (count === 2) return padded(Math.abs(year) % 100, 2);
  const digits = padded(Math.abs(year), count);
  if (year < 0) return `-${digits}`;
  return count >= 4 && digits.length > count ? `+${digits}` : digits;
}

function zoneWriter(token: LetterToken): Writer {
  const write = zoneWriterOf(token);
  return ({ zone, offset, days, time }) => {
    if (zone) return write(zone, offset, days * 86_400 + Math.floor(time / MICROS_PER_SECOND) - offset);
    throw new SparkError(
      "INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER",
      `The pattern letter '${token.letter}' needs a time zone, which a DATE or a TIMESTAMP_NTZ lacks. Remove the letter, or cast to TIMESTAMP.`,
    );
  };
}
