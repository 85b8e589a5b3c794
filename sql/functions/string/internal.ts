export { char_check, char_pad } from "./fixed-length.js";
