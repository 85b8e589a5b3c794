export { array_fields, array_item, map_item } from "./access.js";
