import { literal } from "../../plan/build.js";
import { DOUBLE } from "../../types/data-type.js";
import { macro, scalar } from "../definition.js";
import { expectArity } from "../type-rules.js";
import { ofDouble } from "./real.js";

/** Spark uses the plain formulas, whose last digits differ from those of `Math`, until a square would overflow. */
const LARGE = 2 ** 512;

function inverseSinh(x: number): number {
  return Math.abs(x) >= LARGE ? Math.asinh(x) : Math.log(x + Math.sqrt(x * x + 1));
}

function inverseCosh(x: number): number {
  return Math.abs(x) >= LARGE ? Math.acosh(x) : Math.log(x + Math.sqrt(x * x - 1));
}

export const pi = macro({
  summary: "The ratio of a circle's circumference to its diameter.",
  expand(args, context) {
    expectArity(args, context, 0);
    return literal(Math.PI, DOUBLE);
  },
  resultHint: "double!",
  example: ["round(pi(), 4)", "3.1416"],
});

export const sin = ofDouble(Math.sin, {
  summary: "The sine of an angle in radians.",
  example: ["round(sin(0.5), 3)", "0.479"],
});

export const cos = ofDouble(Math.cos, {
  summary: "The cosine of an angle in radians.",
  example: ["round(cos(0.5), 3)", "0.878"],
});

export const tan = ofDouble(Math.tan, {
  summary: "The tangent of an angle in radians.",
  example: ["round(tan(0.5), 3)", "0.546"],
});

export const cot = ofDouble((x) => 1 / Math.tan(x), {
  summary: "The cotangent of an angle in radians.",
  example: ["round(cot(0.5), 3)", "1.83"],
});

export const sec = ofDouble((x) => 1 / Math.cos(x), {
  summary: "The secant of an angle in radians.",
  example: ["round(sec(0.5), 3)", "1.139"],
});

export const csc = ofDouble((x) => 1 / Math.sin(x), {
  summary: "The cosecant of an angle in radians.",
  example: ["round(csc(0.5), 3)", "2.086"],
});

export const asin = ofDouble(Math.asin, {
  summary: "The inverse sine, in radians.",
  example: ["round(asin(0.5), 3)", "0.524"],
});

export const acos = ofDouble(Math.acos, {
  summary: "The inverse cosine, in radians.",
  example: ["round(acos(0.5), 3)", "1.047"],
});

export const atan = ofDouble(Math.atan, {
  summary: "The inverse tangent, in radians.",
  example: ["round(atan(0.5), 3)", "0.464"],
});

export const sinh = ofDouble(Math.sinh, {
  summary: "The hyperbolic sine.",
  example: ["round(sinh(0.5), 3)", "0.521"],
});

export const cosh = ofDouble(Math.cosh, {
  summary: "The hyperbolic cosine.",
  example: ["round(cosh(0.5), 3)", "1.128"],
});

export const tanh = ofDouble(Math.tanh, {
  summary: "The hyperbolic tangent.",
  example: ["round(tanh(0.5), 3)", "0.462"],
});

export const asinh = ofDouble(inverseSinh, {
  summary: "The inverse hyperbolic sine.",
  example: ["round(asinh(2.5), 3)", "1.647"],
});

export const acosh = ofDouble(inverseCosh, {
  summary: "The inverse hyperbolic cosine.",
  example: ["round(acosh(2.5), 3)", "1.567"],
});

export const atanh = ofDouble((x) => 0.5 * (Math.log1p(x) - Math.log1p(-x)), {
  summary: "The inverse hyperbolic tangent.",
  example: ["round(atanh(0.5), 3)", "0.549"],
});

export const degrees = ofDouble((x) => x * (180 / Math.PI), {
  summary: "An angle in radians, as degrees.",
  example: ["round(degrees(0.5), 3)", "28.648"],
});

export const radians = ofDouble((x) => x * (Math.PI / 180), {
  summary: "An angle in degrees, as radians.",
  example: ["round(radians(45), 3)", "0.785"],
});

export const atan2 = scalar({
  summary: "The angle in radians from the x axis to a point, given as y and then x.",
  signature: [[DOUBLE, DOUBLE], DOUBLE],
  neverFails: true,
  // Adding 0 turns -0 into 0.
  evaluate: (y, x) => Math.atan2(y + 0, x + 0),
  example: ["degrees(atan2(2, 2))", "45.0"],
});
