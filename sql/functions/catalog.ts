// Every function that users can name, under its SQL name. One line for each family.
export * from "./conditional/index.js";
export * from "./aggregate/index.js";
export * from "./arithmetic/index.js";
export * from "./generator/index.js";
export * from "./window/index.js";
