/** The lenient forms that a cast accepts, which need no pattern. */
import { daysOf, daysOfMicros, isValidDate, MICROS_PER_SECOND, microsOf } from "../calendar.js";
import { fitsInt64 } from "../exact.js";
import type { Exact, ValueSettings } from "../value.js";
import { findZone, type Zone, zoneOf } from "../zone.js";
import { trimBlanks } from "./parse-number.js";

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;
const DATE_AND_REST = /^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.+))?)?)?$/s;
const TIME = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(\D.*)?)?)?$/s;

/** `yyyy`, `yyyy-m` or `yyyy-m-d`. After the last of these, a space or `T` may start any text. */
export function parseDate(text: string): number | undefined {
  const usual = text.length === 10 ? usualDate(text) : undefined;
  if (usual !== undefined) return usual;
  const match = DATE.exec(trimBlanks(text));
  const days = match ? matchedDate(match) : undefined;
  return days !== undefined && days === (days | 0) ? days : undefined;
}

/**
 * The instant of a date and time, which are in `zone` unless the text names another. A bare time is on the day of
 * `now`.
 */
export function parseTimestamp(text: string, zone: Zone, now?: number): Exact | undefined {
  const usual = usualTimestamp(text);
  if (usual !== undefined) return zone.toInstant(usual);
  const parts = readTimestamp(trimBlanks(text));
  if (!parts) return undefined;
  const written = parts.zone ?? zone;
  const days = parts.days ?? daysOfMicros(written.toLocal(now ?? Date.now() * 1000));
  const micros = written.toInstant(microsOf(days, parts.time));
  return fitsInt64(micros) ? micros : undefined;
}

/** The wall-clock time. A zone in the text is ignored, or with `allowZone` off makes the text bad. */
export function parseTimestampNtz(text: string, allowZone = true): Exact | undefined {
  const usual = usualTimestamp(text);
  if (usual !== undefined) return usual;
  const parts = readTimestamp(trimBlanks(text));
  if (parts?.days === undefined || (parts.zone && !allowZone)) return undefined;
  const micros = microsOf(parts.days, parts.time);
  return fitsInt64(micros) ? micros : undefined;
}

const DAYS_FROM_TODAY: Readonly<Record<string, number>> = { yesterday: -1, now: 0, today: 0, tomorrow: 1 };

/** `epoch`, `now`, `today`, `yesterday` and `tomorrow`, which Spark reads in constants and never in data. */
export function parseSpecialDatetime(text: string, kind: string, settings: ValueSettings): Exact | undefined {
  const match = /^(epoch|now|today|yesterday|tomorrow)(?![a-z])(.*)$/i.exec(trimBlanks(text));
  if (!match) return undefined;
  const word = match[1].toLowerCase();
  if (match[2] !== "" && (word === "now" || !findZone(match[2].trim()))) return undefined;
  if (word === "epoch") return 0;
  const zone = zoneOf(settings.timeZone);
  const localNow = zone.toLocal(settings.now);
  const days = daysOfMicros(localNow) + DAYS_FROM_TODAY[word];
  if (kind === "date") return days;
  if (kind === "timestamp") return word === "now" ? settings.now : zone.toInstant(microsOf(days));
  return word === "now" ? localNow : microsOf(days);
}

interface TimestampParts {
  readonly days: number | undefined;
  readonly time: number;
  readonly zone: Zone | undefined;
}

function readTimestamp(text: string): TimestampParts | undefined {
  const match = DATE_AND_REST.exec(text);
  if (!match) {
    if (text[0] === "T") return readTime(text.slice(1), undefined);
    return text.includes(":") ? readTime(text, undefined) : undefined;
  }
  const days = matchedDate(match);
  if (days === undefined) return undefined;
  return match[4] === undefined ? { days, time: 0, zone: undefined } : readTime(match[4], days);
}

function readTime(text: string, days: number | undefined): TimestampParts | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const [, hour, minute = "0", second = "0", fraction = "", zoneName] = match;
  const time = clockMicros(Number(hour), Number(minute), Number(second));
  const zone = zoneName === undefined ? undefined : findZone(trimBlanks(zoneName));
  if (time === undefined || (zoneName !== undefined && !zone)) return undefined;
  return { days, time: time + Number(fraction.slice(0, 6).padEnd(6, "0")), zone };
}

function matchedDate([, year, month = "1", day = "1"]: RegExpExecArray): number | undefined {
  return checkedDays(Number(year), Number(month), Number(day));
}

function checkedDays(year: number, month: number, day: number): number | undefined {
  return !Number.isNaN(year) && isValidDate(year, month, day) ? daysOf(year, month, day) : undefined;
}

function clockMicros(hour: number, minute: number, second: number): number | undefined {
  return hour < 24 && minute < 60 && second < 60 ? (hour * 3600 + minute * 60 + second) * MICROS_PER_SECOND : undefined;
}

/** NaN unless all are digits. */
function digitsAt(text: string, start: number, end: number): number {
  let value = 0;
  for (let i = start; i < end; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  return value;
}

/** The `yyyy-MM-dd` at the start of a text, without a regular expression. */
function usualDate(text: string): number | undefined {
  if (text[4] !== "-" || text[7] !== "-") return undefined;
  return checkedDays(digitsAt(text, 0, 4), digitsAt(text, 5, 7), digitsAt(text, 8, 10));
}

/** `yyyy-MM-dd HH:mm:ss[.SSSSSS]`, without a regular expression. */
function usualTimestamp(text: string): Exact | undefined {
  const { length } = text;
  if (length < 19 || length > 26 || (length > 19 && text[19] !== ".")) return undefined;
  if ((text[10] !== " " && text[10] !== "T") || text[13] !== ":" || text[16] !== ":") return undefined;
  const days = usualDate(text);
  const time = clockMicros(digitsAt(text, 11, 13), digitsAt(text, 14, 16), digitsAt(text, 17, 19));
  let fraction = digitsAt(text, 20, length);
  if (days === undefined || time === undefined || Number.isNaN(fraction)) return undefined;
  for (let i = length; i < 26; i++) fraction *= 10;
  return microsOf(days, time + fraction);
}
