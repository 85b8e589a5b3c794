export { type IntervalLiteral, intervalLiteral, multiUnitInterval, qualifiedInterval } from "./interval/literal.js";
export { parseCalendarInterval } from "./interval/multi-unit.js";
export { calendarIntervalText, dayTimeText, yearMonthText } from "./interval/print.js";
export { parseAnsiInterval } from "./interval/qualified.js";
export { unitSize } from "./interval/units.js";
