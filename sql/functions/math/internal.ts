export { seeded_rand } from "./random.js";
