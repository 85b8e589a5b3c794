/**
 * Values to text and back, for casts and for the readers and writers of files. A parser gives `undefined` for bad text.
 */
export { dateText, isoTimestampText, timestampText } from "./text/datetime-text.js";
export { doubleText, floatText, scientificDecimalText } from "./text/number-text.js";
export { parseDate, parseSpecialDatetime, parseTimestamp, parseTimestampNtz } from "./text/parse-datetime.js";
export { parseBoolean, parseDouble, parseInteger, trimBlanks } from "./text/parse-number.js";
