export { transform } from "./arrays.js";
