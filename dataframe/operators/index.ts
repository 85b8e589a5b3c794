// An executor loads this module and calls an operator by its name here.
export { held, range } from "./leaves.js";
export { route, sampleRows } from "./routing.js";
export { shuffledJoin } from "./shuffled-join.js";
export { sort, topK, window } from "./sorting.js";
export { detach, limit, pick, pipeline } from "./streaming.js";
