import { MICROS_PER_SECOND } from "../../types/calendar.js";
import { BIGINT, STRING, TIMESTAMP } from "../../types/data-type.js";
import { multiplyExact, wrapInt64 } from "../../types/exact.js";
import { compilePattern } from "../../types/pattern.js";
import type { Exact } from "../../types/value.js";
import { zoneOf } from "../../types/zone.js";
import { type CallSite, scalar } from "../definition.js";
import { rememberLast } from "../steps.js";

export const DEFAULT_PATTERN = "yyyy-MM-dd HH:mm:ss";

function formatter({ settings }: CallSite): (micros: Exact, pattern: string) => string {
  const zone = zoneOf(settings.timeZone);
  const compile = rememberLast((pattern: string) => compilePattern(pattern));
  return (micros, pattern) => compile(pattern).formatInstant(micros, zone);
}

export const date_format = scalar({
  summary: "Writes a date or a timestamp in a datetime pattern.",
  textArguments: [1],
  signature: [[TIMESTAMP, STRING], STRING],
  prepare: formatter,
  example: ["date_format('2024-03-09', 'EEE d MMMM')", "Sat 9 March"],
});

export const from_unixtime = scalar({
  summary: "Writes the time some seconds after the start of 1970 in UTC, in the session's time zone.",
  textArguments: [1],
  signature: [[BIGINT, STRING], STRING],
  optional: 1,
  givesNull: true,
  prepare(site) {
    const format = formatter(site);
    return (seconds: Exact, pattern = DEFAULT_PATTERN) =>
      format(wrapInt64(multiplyExact(seconds, MICROS_PER_SECOND)), pattern);
  },
  example: ["from_unixtime(1710000000, 'yyyy/MM')", "2024/03"],
});
