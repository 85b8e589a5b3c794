import { daysOfMicros } from "../../types/calendar.js";
import { DATE, STRING, TIMESTAMP, TIMESTAMP_NTZ } from "../../types/data-type.js";
import { zoneOf } from "../../types/zone.js";
import { scalar } from "../definition.js";

export const current_timestamp = scalar({
  summary: "When the query started.",
  aliases: ["now"],
  signature: [[], TIMESTAMP],
  neverFails: true,
  prepare:
    ({ settings }) =>
    () =>
      settings.now,
  example: ["current_timestamp() = now()", "true"],
});

export const current_date = scalar({
  summary: "The date on which the query started, in the session's time zone.",
  aliases: ["curdate"],
  signature: [[], DATE],
  neverFails: true,
  prepare({ settings }) {
    const today = daysOfMicros(zoneOf(settings.timeZone).toLocal(settings.now));
    return () => today;
  },
  example: ["current_date() = CAST(now() AS DATE)", "true"],
});

export const localtimestamp = scalar({
  summary: "What the clocks of the session's time zone showed when the query started.",
  signature: [[], TIMESTAMP_NTZ],
  neverFails: true,
  prepare({ settings }) {
    const local = zoneOf(settings.timeZone).toLocal(settings.now);
    return () => local;
  },
  example: ["localtimestamp() = CAST(now() AS TIMESTAMP_NTZ)", "true"],
});

export const current_timezone = scalar({
  summary: "The session's time zone.",
  signature: [[], STRING],
  neverFails: true,
  prepare({ settings }) {
    const { id } = zoneOf(settings.timeZone);
    return () => id;
  },
  example: ["current_timezone() IS NOT NULL", "true"],
});
