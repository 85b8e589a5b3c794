export { parse_timestamp } from "./parse.js";
