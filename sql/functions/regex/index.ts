export {
  regexp_count,
  regexp_extract,
  regexp_extract_all,
  regexp_instr,
  regexp_substr,
  rlike,
  rlike as regexp,
  rlike as regexp_like,
} from "./matching.js";
export { regexp_replace } from "./replace.js";
export { split } from "./split.js";
