export { SparkError } from "./errors.js";
