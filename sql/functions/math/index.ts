export { rand } from "./random.js";
export { bround, round } from "./round.js";
