export * from "./arrays.js";
export { aggregate as reduce } from "./arrays.js";
export * from "./maps.js";
