export { lower, lower as lcase, upper, upper as ucase } from "./case.js";
export { concat, repeat } from "./concat.js";
export { ilike, like } from "./like.js";
export { contains, endswith, startswith } from "./search.js";
export {
  length,
  length as char_length,
  length as character_length,
  substring,
  substring as substr,
} from "./substring.js";
export { ltrim, rtrim, trim } from "./trim.js";
