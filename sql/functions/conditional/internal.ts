export { between_once, equal, greater, greater_or_equal, less, less_or_equal, not_equal } from "./comparison.js";
export { and, or } from "./logic.js";
export { nanvl_once, nullif_once } from "./nulls.js";
