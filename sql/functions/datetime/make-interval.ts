import { MICROS_PER_HOUR, MICROS_PER_MINUTE, microsOf } from "../../types/calendar.js";
import { BIGINT, DAY_TIME, decimalType, INT, INTERVAL, YEAR_MONTH } from "../../types/data-type.js";
import { addExact, multiplyExact } from "../../types/exact.js";
import type { Exact, Value } from "../../types/value.js";
import { integerFitter, strictFitter } from "../arithmetic/overflow.js";
import { scalar } from "../definition.js";
import { nullOnFailure } from "../steps.js";

const SECONDS = decimalType(18, 6);
const CALENDAR_FIELDS = [INT, INT, INT, INT, INT, INT, SECONDS] as const;
const OVERFLOW = "INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION";

function clockMicros(hours: number, minutes: number, micros: Exact): Exact {
  return addExact(addExact(multiplyExact(hours, MICROS_PER_HOUR), multiplyExact(minutes, MICROS_PER_MINUTE)), micros);
}

function calendarMaker(strict: boolean): (...fields: [number, number, number, number, number, number, Exact]) => Value {
  const [fit32, fit64] = [INT, BIGINT].map((type) => integerFitter(type, "ansi", { alternative: "try_make_interval" }));
  const make = (years = 0, months = 0, weeks = 0, days = 0, hours = 0, minutes = 0, micros: Exact = 0): Value => ({
    months: fit32(months + Number(fit32(years * 12))) as number,
    days: fit32(days + Number(fit32(weeks * 7))) as number,
    micros: fit64(clockMicros(hours, minutes, micros)) as Exact,
  });
  return strict ? make : nullOnFailure(make);
}

export const make_interval = scalar({
  summary: "A calendar interval of years, months, weeks, days, hours, minutes and seconds. Those left out are 0.",
  signature: [CALENDAR_FIELDS, INTERVAL],
  optional: 7,
  givesNull: true,
  prepare: ({ settings }) => calendarMaker(settings.ansi),
  example: ["make_interval(0, 14, 1, 2)", "1 years 2 months 9 days"],
});

export const try_make_interval = scalar({
  summary: "As `make_interval`, but gives null where that overflows.",
  signature: [CALENDAR_FIELDS, INTERVAL],
  optional: 6,
  givesNull: true,
  prepare: () => calendarMaker(false),
  example: ["try_make_interval(2000000000) IS NULL", "true"],
});

export const make_dt_interval = scalar({
  summary: "A day-time interval of days, hours, minutes and seconds. Those left out are 0.",
  signature: [[INT, INT, INT, SECONDS], DAY_TIME],
  optional: 4,
  prepare() {
    const fit = strictFitter(DAY_TIME, OVERFLOW);
    return (days = 0, hours = 0, minutes = 0, micros = 0) =>
      fit(addExact(microsOf(days), clockMicros(hours, minutes, micros)));
  },
  example: ["make_dt_interval(0, 36)", "INTERVAL '1 12:00:00' DAY TO SECOND"],
});

export const make_ym_interval = scalar({
  summary: "A year-month interval of years and months. Those left out are 0.",
  signature: [[INT, INT], YEAR_MONTH],
  optional: 2,
  prepare() {
    const fit = strictFitter(YEAR_MONTH, OVERFLOW);
    return (years = 0, months = 0) => fit(years * 12 + months);
  },
  example: ["make_ym_interval(1, 14)", "INTERVAL '2-2' YEAR TO MONTH"],
});
