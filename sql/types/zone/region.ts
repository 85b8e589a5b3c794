/**
 * The rules of a region such as `Europe/Paris`, learnt from `Intl` about a year at a time. All times are in seconds.
 */
import { parseOffset } from "./offset.js";

const BLOCK = 2 ** 25;
/** Three days. No region has changed its offset and changed it back within that time. */
const PROBE = 2 ** 18;
/** In 1811. Until then every region kept its local mean time. */
const EARLIEST = -5e9;
/** In 2128. From then on only yearly rules apply, and they repeat with the calendar's cycle of 400 years. */
const SETTLED = 5e9;
const CYCLE = 146_097 * 86_400;

export type OffsetAt = (epochSeconds: number) => number;

export function regionRules(name: string): OffsetAt | undefined {
  const ask = askIntl(name);
  if (!ask) return undefined;
  const blocks: (Float64Array | undefined)[] = [];
  return (epochSeconds) => {
    const time = withinKnownYears(epochSeconds);
    const index = Math.floor((time - EARLIEST) / BLOCK);
    blocks[index] ??= findTransitions(ask, EARLIEST + index * BLOCK);
    const transitions = blocks[index];
    let at = transitions.length - 2;
    while (transitions[at] > time) at -= 2;
    return transitions[at + 1];
  };
}

/** The nearest time for which `Intl` gives the same offset. */
export function withinKnownYears(epochSeconds: number): number {
  if (epochSeconds > SETTLED + CYCLE) return SETTLED + ((epochSeconds - SETTLED) % CYCLE);
  return Math.max(epochSeconds, EARLIEST);
}

function askIntl(timeZone: string): OffsetAt | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone, year: "numeric", timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  // Intl ignores case, and Java does not.
  const known = format.resolvedOptions().timeZone;
  if (known !== timeZone && known.toLowerCase() === timeZone.toLowerCase()) return undefined;
  return (epochSeconds) => parseOffset(format.format(epochSeconds * 1000).split("GMT")[1]) ?? 0;
}

/** Pairs of a time and the offset from then on. The first time is `start`. */
function findTransitions(ask: OffsetAt, start: number): Float64Array {
  let offset = ask(start);
  const pairs = [start, offset];
  for (let time = start; time < start + BLOCK; ) {
    let next = time + PROBE;
    if (ask(next) !== offset) {
      next = firstChange(ask, time, next, offset);
      offset = ask(next);
      pairs.push(next, offset);
    }
    time = next;
  }
  return Float64Array.from(pairs);
}

function firstChange(ask: OffsetAt, from: number, to: number, offset: number): number {
  let before = from;
  let after = to;
  while (after - before > 1) {
    const middle = Math.floor((before + after) / 2);
    if (ask(middle) === offset) before = middle;
    else after = middle;
  }
  return after;
}
