export { interval_field } from "./extract.js";
export { second_with_fraction } from "./fields.js";
export { parse_timestamp, parse_timestamp_ntz, whole_seconds } from "./parse.js";
export { year_of_week } from "./weeks.js";
export { time_windows } from "./windows.js";
