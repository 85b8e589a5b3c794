export { current_date, current_date as curdate, current_timestamp, current_timestamp as now } from "./current.js";
export { day, day as dayofmonth, hour, minute, month, second, year } from "./fields.js";
export { to_date } from "./parse.js";
export { add_months, date_add, date_add as dateadd, date_sub } from "./shift.js";
