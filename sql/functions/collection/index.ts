export { element_at, get, size, size as cardinality, try_element_at } from "./access.js";
export { array, map, map as create_map, named_struct, struct } from "./create.js";
