export { element_at, get, size, size as cardinality, try_element_at } from "./access.js";
export { array, map, map as create_map, named_struct, struct } from "./create.js";
export * from "./edit.js";
export * from "./maps.js";
export { reverse, shuffle, sort_array } from "./order.js";
export { array_contains, array_max, array_min, array_position, array_remove, array_size } from "./search.js";
export { sequence } from "./sequence.js";
export * from "./sets.js";
