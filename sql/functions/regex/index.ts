export { regexp_extract, rlike, rlike as regexp, rlike as regexp_like } from "./matching.js";
export { split } from "./split.js";
