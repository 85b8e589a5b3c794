import { SparkError } from "../../../errors.js";
import { daysOf, weekdayOf, yearOf } from "../../types/calendar.js";
import { DATE, INT, STRING } from "../../types/data-type.js";
import { scalar } from "../definition.js";
import { rememberLast } from "../steps.js";

const DAY_NAMES = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
const SHORT_DAY_NAMES = DAY_NAMES.map((name) => name.slice(0, 3));

/** An ISO week belongs to the year that holds its Thursday. */
function thursdayOf(date: number): number {
  return date - weekdayOf(date) + 3;
}

export const weekday = scalar({
  summary: "A date's day of the week, from 0 for Monday to 6 for Sunday.",
  signature: [[DATE], INT],
  neverFails: true,
  evaluate: weekdayOf,
  inline: ([date]) => `((${date} % 7 + 10) % 7)`,
  example: ["weekday(DATE '2024-03-09')", "5"],
});

export const dayofweek = scalar({
  summary: "A date's day of the week, from 1 for Sunday to 7 for Saturday.",
  signature: [[DATE], INT],
  neverFails: true,
  evaluate: (date) => weekdayOf(date + 1) + 1,
  inline: ([date]) => `((${date} % 7 + 11) % 7 + 1)`,
  example: ["dayofweek(DATE '2024-03-09')", "7"],
});

export const dayname = scalar({
  summary: "The first three letters of a date's day of the week, in English.",
  signature: [[DATE], STRING],
  neverFails: true,
  evaluate: (date) => SHORT_DAY_NAMES[weekdayOf(date)],
  example: ["dayname(DATE '2024-03-09')", "Sat"],
});

export const weekofyear = scalar({
  summary: "A date's ISO week: weeks start on Monday, and the first holds the year's first Thursday.",
  signature: [[DATE], INT],
  neverFails: true,
  evaluate(date) {
    const thursday = thursdayOf(date);
    return Math.floor((thursday - daysOf(yearOf(thursday), 1, 1)) / 7) + 1;
  },
  example: ["weekofyear(DATE '2023-01-01')", "52"],
});

export const year_of_week = scalar({
  summary: "The year to which a date's ISO week belongs.",
  signature: [[DATE], INT],
  neverFails: true,
  evaluate: (date) => yearOf(thursdayOf(date)),
  example: ["extract(YEAROFWEEK FROM DATE '2023-01-01')", "2022"],
});

function weekdayNamed(written: string): number {
  const name = written.toLowerCase();
  return DAY_NAMES.findIndex((full) => [2, 3, full.length].some((n) => full.slice(0, n).toLowerCase() === name));
}

export const next_day = scalar({
  summary: "The first later date that falls on a day of the week, named in full or by two or three letters.",
  textArguments: [1],
  signature: [[DATE, STRING], DATE],
  givesNull: true,
  prepare({ settings }) {
    const find = rememberLast(weekdayNamed);
    return (date, name) => {
      const wanted = find(name);
      if (wanted >= 0) return (date + 1 + ((wanted - weekdayOf(date) + 6) % 7)) | 0;
      if (!settings.ansi) return null;
      throw new SparkError("ILLEGAL_DAY_OF_WEEK", `'${name}' is no day of the week. Write 'Monday', 'Mon' or 'Mo'.`);
    };
  },
  example: ["next_day('2024-03-09', 'Mon')", "2024-03-11"],
});
