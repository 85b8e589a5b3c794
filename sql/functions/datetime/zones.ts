import { STRING, TIMESTAMP, TIMESTAMP_NTZ } from "../../types/data-type.js";
import type { Exact } from "../../types/value.js";
import { zoneOf } from "../../types/zone.js";
import { strictFitter } from "../arithmetic/overflow.js";
import { scalar } from "../definition.js";
import { rememberLast } from "../steps.js";
import { applySignature, expectArity } from "../type-rules.js";

/** Gives what the clocks of one zone show when those of another show a time. */
function converter(): (from: string, to: string, local: Exact) => Exact {
  const [source, target] = [rememberLast(zoneOf), rememberLast(zoneOf)];
  const fit = strictFitter(TIMESTAMP);
  return (from, to, local) => fit(target(to).toLocal(source(from).toInstant(local)));
}

export const from_utc_timestamp = scalar({
  summary: "Moves a timestamp by a time zone's offset from UTC.",
  textArguments: [1],
  signature: [[TIMESTAMP, STRING], TIMESTAMP],
  prepare() {
    const convert = converter();
    return (micros, zone) => convert("UTC", zone, micros);
  },
  example: ["from_utc_timestamp('2024-01-15 12:00:00', 'Asia/Kolkata')", "2024-01-15 17:30:00"],
});

export const to_utc_timestamp = scalar({
  summary: "Moves a timestamp back by a time zone's offset from UTC.",
  textArguments: [1],
  signature: [[TIMESTAMP, STRING], TIMESTAMP],
  prepare() {
    const convert = converter();
    return (micros, zone) => convert(zone, "UTC", micros);
  },
  example: ["to_utc_timestamp('2024-01-15 12:00:00', 'Asia/Kolkata')", "2024-01-15 06:30:00"],
});

export const convert_timezone = scalar({
  summary: "Turns a wall-clock time in one zone, by default the session's, into that in another.",
  signature(args, context) {
    expectArity(args, context, 2, 3);
    const zones = args.slice(1).map(() => STRING);
    return applySignature({ signature: [[...zones, TIMESTAMP_NTZ], TIMESTAMP_NTZ] }, args, context);
  },
  prepare({ args, settings }) {
    const convert = converter();
    return args.length === 3 ? convert : (to: string, local: Exact) => convert(settings.timeZone, to, local);
  },
  resultHint: "timestamp_ntz?",
  example: ["convert_timezone('Asia/Tokyo', 'Europe/Oslo', '2024-07-01 09:00:00')", "2024-07-01 02:00:00"],
});
