export { between, equal_null } from "./comparison.js";
export { greatest, least } from "./extremes.js";
export { ifElse as if, not } from "./logic.js";
export {
  coalesce,
  isnan,
  isnotnull,
  isnull,
  nanvl,
  nullif,
  nullifzero,
  nvl,
  nvl as ifnull,
  nvl2,
  zeroifnull,
} from "./nulls.js";
