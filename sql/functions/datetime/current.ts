import { daysOfMicros } from "../../types/calendar.js";
import { DATE, TIMESTAMP } from "../../types/data-type.js";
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
