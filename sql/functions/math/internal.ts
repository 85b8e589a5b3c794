export { seeded_rand, seeded_randn, seeded_randstr } from "./random.js";
