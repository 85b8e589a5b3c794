/** Zones' English names, such as `PDT` and `Pacific Daylight Time`. */
import { zoneOf } from "../zone.js";
import { offsetText } from "./offset.js";
import { withinKnownYears } from "./region.js";

/** A region, its names in winter, and its names in summer. A name that two regions share means the first. */
const NAMES: readonly (readonly string[])[] = [
  ["UTC", "UTC", "Coordinated Universal Time"],
  ["GMT", "GMT", "Greenwich Mean Time"],
  ["America/Los_Angeles", "PST", "Pacific Standard Time", "PDT", "Pacific Daylight Time"],
  ["America/Denver", "MST", "Mountain Standard Time", "MDT", "Mountain Daylight Time"],
  ["America/Chicago", "CST", "Central Standard Time", "CDT", "Central Daylight Time"],
  ["America/New_York", "EST", "Eastern Standard Time", "EDT", "Eastern Daylight Time"],
  ["America/Halifax", "AST", "Atlantic Standard Time", "ADT", "Atlantic Daylight Time"],
  ["America/Anchorage", "AKST", "Alaska Standard Time", "AKDT", "Alaska Daylight Time"],
  ["America/St_Johns", "NST", "Newfoundland Standard Time", "NDT", "Newfoundland Daylight Time"],
  ["America/Sao_Paulo", "BRT", "Brasilia Standard Time", "BRST", "Brasilia Summer Time"],
  ["Pacific/Honolulu", "HST", "Hawaii-Aleutian Standard Time"],
  ["Europe/London", "BST", "British Summer Time"],
  ["Europe/Lisbon", "WET", "Western European Standard Time", "WEST", "Western European Summer Time"],
  ["Europe/Paris", "CET", "Central European Standard Time", "CEST", "Central European Summer Time"],
  ["Europe/Bucharest", "EET", "Eastern European Standard Time", "EEST", "Eastern European Summer Time"],
  ["Europe/Moscow", "MSK", "Moscow Standard Time"],
  ["Africa/Johannesburg", "SAST", "South Africa Standard Time"],
  ["Africa/Lagos", "WAT", "West Africa Standard Time"],
  ["Africa/Nairobi", "EAT", "East Africa Time"],
  ["Asia/Karachi", "PKT", "Pakistan Standard Time"],
  ["Asia/Kolkata", "IST", "India Standard Time"],
  ["Asia/Shanghai", "CST", "China Standard Time"],
  ["Asia/Hong_Kong", "HKT", "Hong Kong Standard Time"],
  ["Asia/Singapore", "SGT", "Singapore Standard Time"],
  ["Asia/Seoul", "KST", "Korean Standard Time"],
  ["Asia/Tokyo", "JST", "Japan Standard Time"],
  ["Australia/Perth", "AWST", "Australian Western Standard Time"],
  ["Australia/Adelaide", "ACST", "Australian Central Standard Time", "ACDT", "Australian Central Daylight Time"],
  ["Australia/Sydney", "AEST", "Australian Eastern Standard Time", "AEDT", "Australian Eastern Daylight Time"],
  ["Pacific/Auckland", "NZST", "New Zealand Standard Time", "NZDT", "New Zealand Daylight Time"],
];

/** The region that the name at `start` stands for, and where the name ends. */
export function regionNamedAt(text: string, start: number): { region: string; end: number } | undefined {
  for (const [region, ...names] of NAMES) {
    const name = names.find((one) => text.startsWith(one, start) && !/[\w/+-]/.test(text.charAt(start + one.length)));
    if (name) return { region, end: start + name.length };
  }
  return undefined;
}

const formats = new Map<string, Intl.DateTimeFormat>();
/** Intl has no names for times before 1970, so those borrow the name of the January or the July of 1971. */
const JANUARY_1971 = 32_000_000;
const JULY_1971 = 48_000_000;

/** A region with no well-known short name goes by its offset, as in `GMT+05:45`. */
export function regionName(region: string, epochSeconds: number, offset: number, long: boolean): string {
  let format = formats.get(region);
  if (!format) {
    format = new Intl.DateTimeFormat("en-US", { timeZone: region, year: "numeric", timeZoneName: "long" });
    formats.set(region, format);
  }
  const likeJuly = zoneOf(region).offsetSeconds(JULY_1971 * 1e6) === offset;
  const borrowed = likeJuly ? JULY_1971 : JANUARY_1971;
  const time = epochSeconds < 0 ? borrowed : withinKnownYears(epochSeconds);
  const name = format.formatToParts(time * 1000).find((part) => part.type === "timeZoneName")?.value ?? region;
  if (long) return name;
  const names = NAMES.find((row) => row.indexOf(name) > 1);
  return names ? names[names.indexOf(name) - 1] : `GMT${offsetText(offset)}`;
}
