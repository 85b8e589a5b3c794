export {
  current_date,
  current_date as curdate,
  current_timestamp,
  current_timestamp as now,
  current_timezone,
  localtimestamp,
} from "./current.js";
export {
  datediff,
  datediff as date_diff,
  months_between,
  timestampadd,
  timestampadd as timestamp_add,
  timestampdiff,
  timestampdiff as timestamp_diff,
} from "./difference.js";
export * from "./epoch.js";
export { extract, extract as date_part, extract as datepart } from "./extract.js";
export { day, day as dayofmonth, dayofyear, hour, minute, month, monthname, quarter, second, year } from "./fields.js";
export { date_format, from_unixtime } from "./format.js";
export * from "./make.js";
export { make_timestamp as make_timestamp_ltz, try_make_timestamp as try_make_timestamp_ltz } from "./make.js";
export * from "./make-interval.js";
export {
  to_date,
  to_timestamp,
  to_timestamp_ltz,
  to_timestamp_ntz,
  to_unix_timestamp,
  try_to_date,
  try_to_timestamp,
  unix_timestamp,
} from "./parse.js";
export { add_months, date_add, date_add as dateadd, date_sub, last_day } from "./shift.js";
export { date_trunc, trunc } from "./truncate.js";
export { dayname, dayofweek, next_day, weekday, weekofyear } from "./weeks.js";
export * from "./zones.js";
export { time_bucket, window, window_time } from "./windows.js";
