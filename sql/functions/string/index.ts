export { initcap, lower, lower as lcase, upper, upper as ucase } from "./case.js";
export { concat, concat_ws, elt, repeat, space } from "./concat.js";
export { ilike, like } from "./like.js";
export { contains, endswith, startswith } from "./search.js";
export {
  bit_length,
  left,
  length,
  length as char_length,
  length as character_length,
  octet_length,
  overlay,
  right,
  substring,
  substring as substr,
} from "./substring.js";
export { btrim, ltrim, rtrim, trim } from "./trim.js";
export { lpad, rpad } from "./pad.js";
export { find_in_set, instr, locate, position, split_part, substring_index } from "./positions.js";
export { mask, quote, replace, translate } from "./replace.js";
export { levenshtein, luhn_check, soundex } from "./similarity.js";
