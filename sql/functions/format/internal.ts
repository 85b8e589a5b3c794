export { decimal_to_char } from "./to-number.js";
