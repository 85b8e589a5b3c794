import { SparkError } from "../../errors.js";
import { MICROS_PER_SECOND } from "./calendar.js";
import { addExact, floorDivExact, subtractExact } from "./exact.js";
import type { Exact } from "./value.js";
import { offsetText, parseOffset } from "./zone/offset.js";
import { type OffsetAt, regionRules } from "./zone/region.js";
import { SHORT_IDS } from "./zone/short-ids.js";

export interface Zone {
  /** As Java spells it: `UTC`, `+05:30`, `Europe/Paris`. */
  readonly id: string;
  /** The offset in seconds, if it never changes. */
  readonly fixedOffset: number | undefined;
  readonly offsetSeconds: (micros: Exact) => number;
  readonly toLocal: (micros: Exact) => Exact;
  /**
   * A time that the clocks skipped moves forward by the length of the gap. A time that they showed twice is the
   * earlier instant, unless `preferredOffset` names the other.
   */
  readonly toInstant: (localMicros: Exact, preferredOffset?: number) => Exact;
}

export const UTC: Zone = fixedZone(0, "UTC");

const SECONDS_PER_DAY = 86_400;
/** Names come from data too, so those that are remembered are bounded. */
const REMEMBERED_NAMES = 4096;
const zones = new Map<string, Zone | undefined>();

export function zoneOf(name: string): Zone {
  const zone = findZone(name);
  if (zone) return zone;
  throw new SparkError(
    "INVALID_TIMEZONE",
    `'${name}' is not a time zone. Use a region such as 'America/Los_Angeles', or an offset from '-18:00' to '+18:00'.`,
  );
}

export function findZone(name: string): Zone | undefined {
  const known = zones.get(name);
  if (known || zones.has(name)) return known;
  if (zones.size >= REMEMBERED_NAMES) zones.clear();
  const zone = makeZone(SHORT_IDS.get(name) ?? name);
  zones.set(name, zone);
  return zone;
}

function makeZone(name: string): Zone | undefined {
  if (/^(Z|UT|(Etc\/)?(UTC|GMT))$/.test(name)) return fixedZone(0, name);
  const [, prefix = "", signed] = /^(UTC|GMT|UT)?([+-].*)$/.exec(name) ?? [];
  if (signed !== undefined) {
    const offset = parseOffset(signed);
    if (offset === undefined) return undefined;
    return fixedZone(offset, offset === 0 ? prefix || "Z" : prefix + offsetText(offset));
  }
  const rules = /^[A-Z][\w/+-]+$/.test(name) ? regionRules(name) : undefined;
  return rules && regionZone(name, rules);
}

export function fixedZone(seconds: number, id = seconds === 0 ? "Z" : offsetText(seconds)): Zone {
  const shift = seconds * MICROS_PER_SECOND;
  return {
    id,
    fixedOffset: seconds,
    offsetSeconds: () => seconds,
    toLocal: (micros) => (shift === 0 ? micros : addExact(micros, shift)),
    toInstant: (localMicros) => (shift === 0 ? localMicros : subtractExact(localMicros, shift)),
  };
}

function regionZone(id: string, offsetAt: OffsetAt): Zone {
  const offsetSeconds = (micros: Exact): number => offsetAt(secondsOf(micros));
  return {
    id,
    fixedOffset: undefined,
    offsetSeconds,
    toLocal: (micros) => addExact(micros, offsetSeconds(micros) * MICROS_PER_SECOND),
    toInstant: (localMicros, preferredOffset) =>
      subtractExact(localMicros, offsetOfLocal(offsetAt, secondsOf(localMicros), preferredOffset) * MICROS_PER_SECOND),
  };
}

function offsetOfLocal(offsetAt: OffsetAt, local: number, preferred: number | undefined): number {
  if (preferred !== undefined && offsetAt(local - preferred) === preferred) return preferred;
  const before = offsetAt(local - SECONDS_PER_DAY);
  if (offsetAt(local - before) === before) return before;
  const after = offsetAt(local + SECONDS_PER_DAY);
  return offsetAt(local - after) === after ? after : before;
}

function secondsOf(micros: Exact): number {
  return Number(floorDivExact(micros, MICROS_PER_SECOND));
}
