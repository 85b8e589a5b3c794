export { bin, conv } from "./bases.js";
export {
  cbrt,
  e,
  exp,
  expm1,
  factorial,
  hypot,
  ln,
  log,
  log1p,
  log2,
  log10,
  power,
  power as pow,
  sqrt,
} from "./powers.js";
export { rand, randn, randstr, uniform } from "./random.js";
export { bround, round } from "./round.js";
export {
  acos,
  acosh,
  asin,
  asinh,
  atan,
  atan2,
  atanh,
  cos,
  cosh,
  cot,
  csc,
  degrees,
  pi,
  radians,
  sec,
  sin,
  sinh,
  tan,
  tanh,
} from "./trigonometry.js";
export { ceil, ceil as ceiling, floor, rint, signum, signum as sign, width_bucket } from "./whole.js";
