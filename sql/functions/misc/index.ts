export { raise_error } from "./errors.js";
