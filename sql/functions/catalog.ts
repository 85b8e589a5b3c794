// Every function that users can name, under its SQL name. One line for each family.
export * from "./aggregate/index.js";
export * from "./arithmetic/index.js";
export * from "./collection/index.js";
export * from "./conditional/index.js";
export * from "./conversion/index.js";
export * from "./datetime/index.js";
export * from "./encoding/index.js";
export * from "./format/index.js";
export * from "./generator/index.js";
export * from "./hash/index.js";
export * from "./lambda/index.js";
export * from "./math/index.js";
export * from "./misc/index.js";
export * from "./regex/index.js";
export * from "./string/index.js";
export * from "./url/index.js";
export * from "./window/index.js";
