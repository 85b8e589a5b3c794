export { replicate_rows } from "./rows.js";
