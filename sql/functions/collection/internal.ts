export { array_fields, array_item, map_item } from "./access.js";
export { seeded_shuffle } from "./order.js";
export { update_fields } from "./update-fields.js";
