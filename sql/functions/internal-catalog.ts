// Operators and the functions that macros expand to. Plans name them, but `functions` and the manual do not list them.
export * from "./arithmetic/internal.js";
export * from "./collection/internal.js";
export * from "./conditional/internal.js";
export * from "./datetime/internal.js";
export * from "./dialect/internal.js";
export * from "./encoding/internal.js";
export * from "./format/internal.js";
export * from "./generator/internal.js";
export * from "./math/internal.js";
export * from "./misc/internal.js";
export * from "./string/internal.js";
