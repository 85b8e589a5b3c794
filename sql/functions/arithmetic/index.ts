export {
  bit_count,
  bit_get,
  bit_get as getbit,
  bitwise_not,
  shiftleft,
  shiftright,
  shiftrightunsigned,
} from "./bitwise.js";
export { div, mod, pmod, try_add, try_divide, try_mod, try_multiply, try_subtract } from "./operators.js";
export { abs, negative, negative as negate, positive } from "./sign.js";
