import fc from "fast-check";
import { expect, test } from "vitest";
import { addMonths, civilOf, daysOf, isValidDate, weekdayOf } from "../../../sql/types/calendar.js";
import { dayTimeText, intervalLiteral, multiUnitInterval, qualifiedInterval } from "../../../sql/types/interval.js";
import { compilePattern } from "../../../sql/types/pattern.js";
import { dateText, parseDate, parseTimestamp, parseTimestampNtz, timestampText } from "../../../sql/types/text.js";
import { exact } from "../../../sql/types/value.js";
import { findZone, UTC, zoneOf } from "../../../sql/types/zone.js";

const runs = { seed: 1, numRuns: 2000 };
const berlin = zoneOf("Europe/Berlin");
const utcText = (micros) => (micros === undefined ? undefined : timestampText(micros));

test("the calendar agrees with Date on every day of a 400-year cycle", () => {
  const wrong = [];
  for (let days = -73_000; days < 74_000; days++) {
    const date = new Date(days * 86_400_000);
    const { year, month, day } = civilOf(days);
    const same = year === date.getUTCFullYear() && month === date.getUTCMonth() + 1 && day === date.getUTCDate();
    if (!same || (weekdayOf(days) + 1) % 7 !== date.getUTCDay()) wrong.push(days);
  }
  expect(wrong).toEqual([]);
});

test("every date and timestamp reads back from its text", () => {
  fc.assert(
    fc.property(fc.integer(), (days) => {
      const { year, month, day } = civilOf(days);
      return isValidDate(year, month, day) && parseDate(dateText(days)) === days;
    }),
    runs,
  );
  const micros = fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(-(2n ** 54n), 2n ** 54n)).map(exact);
  fc.assert(
    fc.property(micros, (value) => parseTimestampNtz(timestampText(value)) === value),
    runs,
  );
});

test("adding months stops at the end of a shorter month", () => {
  expect(dateText(addMonths(daysOf(2024, 3, 31), -1))).toBe("2024-02-29");
});

test.each([
  ["2023-03-26 02:30:00", "2023-03-26 01:30:00"],
  ["2023-10-29 02:30:00", "2023-10-29 00:30:00"],
  ["2023-10-29 03:00:00", "2023-10-29 02:00:00"],
  ["1700", "1699-12-31 23:06:32"],
  ["8000-7-1 12", "8000-07-01 10:00:00"],
  [" 2023-1-2T3:4:5.1234567 +1:3 ", "2023-01-02 02:01:05.123456"],
  ["2023-07-01 00:00:00 PST", "2023-07-01 07:00:00"],
  ["2023-02-29", undefined],
  ["2023-01-01 10:11Z", undefined],
  ["2023-01-01 24:00:00", undefined],
  ["2023-01-01 00:00:00 Mars/Olympus", undefined],
])("%j in Berlin is %s in UTC", (text, expected) => {
  expect(utcText(parseTimestamp(text, berlin))).toBe(expected);
});

test("zones have Java's names, and a bad one is refused", () => {
  expect(["+5", "UTC+0530", "-00:00", "+19:00"].map((name) => findZone(name)?.id)).toEqual([
    "+05:00",
    "UTC+05:30",
    "Z",
    undefined,
  ]);
  expect(() => zoneOf("Berlin")).toThrow("[INVALID_TIMEZONE]");
});

test.each([
  ["EEEE d MMM yy, h:mm a", "Sunday 29 Oct 23, 2:30 AM"],
  ["yyyy-DDD'T'kk:mm:ss.SSSS QQQ G", "2023-302T02:30:00.2500 Q4 AD"],
  ["X XXX Z O z VV", "+01 +01:00 +0100 GMT+1 CET Europe/Berlin"],
])("%s formats the second 02:30 of a night", (pattern, expected) => {
  expect(compilePattern(pattern).formatInstant(parseTimestamp("2023-10-29 01:30:00.25", UTC), berlin)).toBe(expected);
});

test.each([
  ["20230704101112", "yyyyMMddHHmmss", "2023-07-04 10:11:12"],
  ["4/JUL/23 12:05 am -0230", "d/MMM/yy hh:mm a Z", "2023-07-04 02:35:00"],
  ["2023-07", "yyyy-MM[-dd]", "2023-07-01 00:00:00"],
  ["7.5", "s.SSS", "1970-01-01 00:00:07.5"],
  ["44 BC", "y G", "-0043-01-01 00:00:00"],
  ["2023-7-4", "yyyy-MM-dd", undefined],
  ["2023-07-04 ", "yyyy-MM-dd", undefined],
  ["2023-366", "yyyy-DDD", undefined],
  ["13 AM", "HH a", undefined],
  ["12023", "yyyy", undefined],
])("%j read with %s is %s", (text, pattern, expected) => {
  expect(utcText(compilePattern(pattern).parseInstant(text, UTC))).toBe(expected);
});

test.each(["YYYY", "MMMMM", "ddd", "yyyy-MM-ddTHH", "'open", "yyyy]"])("the pattern %s is refused", (pattern) => {
  expect(() => compilePattern(pattern)).toThrow("is not a valid datetime pattern");
});

test("an interval's type spans the units that were written", () => {
  expect(intervalLiteral("2 years -1 month")).toEqual({
    type: { kind: "yearMonth", from: "year", to: "month" },
    value: 23,
  });
  const mixed = multiUnitInterval([
    { amount: "1", unit: "WEEK" },
    { amount: "-1.5", unit: "seconds" },
  ]);
  expect(dayTimeText(mixed.value, mixed.type)).toBe("INTERVAL '6 23:59:58.5' DAY TO SECOND");
  const clock = qualifiedInterval("100:05", "HOUR", "MINUTE", { negated: true });
  expect(dayTimeText(clock.value, clock.type)).toBe("INTERVAL '-100:05' HOUR TO MINUTE");
});

test("a bad interval says what is wrong", () => {
  expect(() => intervalLiteral("1 year 2 days")).toThrow("mixes year-month and day-time");
  expect(() => multiUnitInterval([{ amount: "1.5", unit: "day" }])).toThrow("INVALID_FRACTION");
  expect(() => qualifiedInterval("1-12", "year", "month")).toThrow("month 12 is outside 0 to 11");
});
