export { explode, explode_outer, inline, inline_outer, posexplode, posexplode_outer } from "./explode.js";
export { stack } from "./rows.js";
