import {
  civilOf,
  daysOf,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  timeOfDay,
  yearOf,
} from "../../types/calendar.js";
import { DATE, decimalType, INT, STRING, TIMESTAMP, TIMESTAMP_NTZ } from "../../types/data-type.js";
import type { Exact } from "../../types/value.js";
import { hinted, type Documented, type ScalarFunction, scalar, type TypeRule } from "../definition.js";
import { overloads } from "../type-rules.js";
import { clockOf } from "./clock.js";

export const year = scalar({
  summary: "A date's year.",
  signature: [[DATE], INT],
  neverFails: true,
  evaluate: yearOf,
  example: ["year(DATE '2024-03-09')", "2024"],
});

export const month = scalar({
  summary: "A date's month, from 1.",
  signature: [[DATE], INT],
  neverFails: true,
  evaluate: (date) => civilOf(date).month,
  example: ["month(DATE '2024-03-09')", "3"],
});

export const day = scalar({
  summary: "A date's day of the month.",
  aliases: ["dayofmonth"],
  signature: [[DATE], INT],
  neverFails: true,
  evaluate: (date) => civilOf(date).day,
  example: ["day(DATE '2024-03-09')", "9"],
});

export const quarter = scalar({
  summary: "A date's quarter, from 1.",
  signature: [[DATE], INT],
  neverFails: true,
  evaluate: (date) => Math.ceil(civilOf(date).month / 3),
  example: ["quarter(DATE '2024-10-01')", "4"],
});

export const dayofyear = scalar({
  summary: "A date's day of the year, from 1.",
  signature: [[DATE], INT],
  neverFails: true,
  evaluate: (date) => date - daysOf(yearOf(date), 1, 1) + 1,
  example: ["dayofyear(DATE '2024-03-09')", "69"],
});

const SHORT_MONTH_NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

export const monthname = scalar({
  summary: "The first three letters of a date's month, in English.",
  signature: [[DATE], STRING],
  neverFails: true,
  evaluate: (date) => SHORT_MONTH_NAMES[civilOf(date).month - 1],
  example: ["monthname(DATE '2024-03-09')", "Mar"],
});

function timeField(unit: number, documented: Documented): ScalarFunction<TypeRule> {
  return scalar({
    ...documented,
    signature: overloads([
      [[TIMESTAMP], INT],
      [[TIMESTAMP_NTZ], INT],
    ]),
    neverFails: true,
    prepare({ args, settings }) {
      const { toLocal } = clockOf(args[0].type, settings);
      return (micros: Exact) => Math.floor(timeOfDay(toLocal(micros)) / unit) % 60;
    },
  });
}

export const hour = hinted(
  "int?",
  timeField(MICROS_PER_HOUR, {
    summary: "A timestamp's hour, from 0 to 23.",
    example: ["hour(TIMESTAMP '2024-03-09 17:45:20')", "17"],
  }),
);

export const minute = hinted(
  "int?",
  timeField(MICROS_PER_MINUTE, {
    summary: "A timestamp's minute.",
    example: ["minute(TIMESTAMP '2024-03-09 17:45:20')", "45"],
  }),
);

export const second = hinted(
  "int?",
  timeField(MICROS_PER_SECOND, {
    summary: "A timestamp's whole seconds.",
    example: ["second(TIMESTAMP '2024-03-09 17:45:20.9')", "20"],
  }),
);

export const FRACTIONAL_SECONDS = decimalType(8, 6);

export const second_with_fraction = scalar({
  summary: "A timestamp's seconds, with their fraction.",
  signature: overloads([
    [[TIMESTAMP], FRACTIONAL_SECONDS],
    [[TIMESTAMP_NTZ], FRACTIONAL_SECONDS],
  ]),
  neverFails: true,
  prepare({ args, settings }) {
    const { toLocal } = clockOf(args[0].type, settings);
    return (micros: Exact) => timeOfDay(toLocal(micros)) % MICROS_PER_MINUTE;
  },
  example: ["extract(SECOND FROM TIMESTAMP '2024-03-09 17:45:20.9')", "20.900000"],
});
