import { arrayType, DOUBLE } from "../../types/data-type.js";
import { type Accumulator, aggregate } from "../definition.js";

/** `squares` is the sum of squared distances from the mean. */
type Moments = [count: number, mean: number, squares: number];

/** Welford's method, which keeps its precision when the mean is large beside the spread. */
function spread(lostDegrees: 0 | 1, ofVariance: (variance: number) => number): Accumulator<Moments> {
  return {
    stateType: arrayType(DOUBLE, false),
    initial: () => [0, 0, 0],
    update(state, value: number) {
      const distance = value - state[1];
      const step = distance / ++state[0];
      state[1] += step;
      state[2] += distance * (distance - step);
      return state;
    },
    merge([count, mean, squares], [laterCount, laterMean, laterSquares]) {
      const total = count + laterCount;
      const distance = laterMean - mean;
      const step = total === 0 ? 0 : distance / total;
      return [total, mean + step * laterCount, squares + laterSquares + distance * step * count * laterCount];
    },
    finish: ([count, , squares]) => (count <= lostDegrees ? null : ofVariance(squares / (count - lostDegrees))),
  };
}

export const var_samp = aggregate({
  summary: "The variance of a sample.",
  aliases: ["variance"],
  signature: [[DOUBLE], DOUBLE],
  prepare: () => spread(1, (variance) => variance),
  example: ["SELECT var_samp(x) FROM VALUES (2), (6), (10) AS t(x)", "16.0"],
});

export const var_pop = aggregate({
  summary: "The variance of a whole population.",
  signature: [[DOUBLE], DOUBLE],
  prepare: () => spread(0, (variance) => variance),
  example: ["SELECT var_pop(x) FROM VALUES (2), (8) AS t(x)", "9.0"],
});

export const stddev_samp = aggregate({
  summary: "The standard deviation of a sample.",
  aliases: ["stddev", "std"],
  signature: [[DOUBLE], DOUBLE],
  prepare: () => spread(1, Math.sqrt),
  example: ["SELECT stddev_samp(x) FROM VALUES (2), (6), (10) AS t(x)", "4.0"],
});

export const stddev_pop = aggregate({
  summary: "The standard deviation of a whole population.",
  signature: [[DOUBLE], DOUBLE],
  prepare: () => spread(0, Math.sqrt),
  example: ["SELECT stddev_pop(x) FROM VALUES (2), (8) AS t(x)", "3.0"],
});
