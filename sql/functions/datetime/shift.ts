import { addMonths, civilOf, daysInMonth } from "../../types/calendar.js";
import { DATE, INT } from "../../types/data-type.js";
import { strictFitter } from "../arithmetic/overflow.js";
import { dayCountArgument } from "../arithmetic/temporal-types.js";
import { scalar, type TypeRule } from "../definition.js";
import { acceptedType, expectArity } from "../type-rules.js";

const ofDateAndDays: TypeRule = (args, context) => {
  expectArity(args, context, 2);
  const days = args[1].type.kind === "string" ? INT : dayCountArgument(args, 1, context);
  return { parameters: [acceptedType(args, 0, [DATE], context), days], returns: DATE };
};

export const date_add = scalar({
  summary: "The date some days later.",
  aliases: ["dateadd"],
  signature: ofDateAndDays,
  neverFails: true,
  evaluate: (date: number, days: number) => (date + days) | 0,
  inline: ([date, days]) => `(${date} + ${days} | 0)`,
  resultHint: "date",
  example: ["date_add('2024-02-27', 3)", "2024-03-01"],
});

export const date_sub = scalar({
  summary: "The date some days earlier.",
  signature: ofDateAndDays,
  neverFails: true,
  evaluate: (date: number, days: number) => (date - days) | 0,
  inline: ([date, days]) => `(${date} - ${days} | 0)`,
  resultHint: "date",
  example: ["date_sub('2024-03-01', 3)", "2024-02-27"],
});

export const add_months = scalar({
  summary: "The date some months later. A day that the new month lacks becomes its last.",
  signature: [[DATE, INT], DATE],
  prepare() {
    const fit = strictFitter(DATE);
    return (date, months) => fit(addMonths(date, months));
  },
  example: ["add_months('2024-01-31', 1)", "2024-02-29"],
});

export const last_day = scalar({
  summary: "The last day of a date's month.",
  signature: [[DATE], DATE],
  neverFails: true,
  evaluate(date) {
    const { year, month, day } = civilOf(date);
    return (date - day + daysInMonth(year, month)) | 0;
  },
  example: ["last_day('2024-02-10')", "2024-02-29"],
});
