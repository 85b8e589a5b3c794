export { format_number } from "./format-number.js";
export { format_string, printf } from "./format-string.js";
export { to_char, to_char as to_varchar, to_number, try_to_number } from "./to-number.js";
