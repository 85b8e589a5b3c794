import { arrayType, DOUBLE } from "../../types/data-type.js";
import { type Accumulator, aggregate } from "../definition.js";

/** `m2`, `m3` and `m4` are sums of those powers of the distances from the mean. */
type Moments = [count: number, mean: number, m2: number, m3: number, m4: number];

function addValue(state: Moments, value: number): Moments {
  const distance = value - state[1];
  const step = distance / ++state[0];
  const distanceSquared = distance * distance;
  const stepSquared = step * step;
  state[1] += step;
  state[2] += distance * (distance - step);
  state[3] = state[3] - 3 * step * state[2] + distance * (distanceSquared - stepSquared);
  const fourth = distance * (distance * distanceSquared - step * stepSquared);
  state[4] = state[4] - 4 * step * state[3] - 6 * stepSquared * state[2] + fourth;
  return state;
}

/** Pébay's formulas, for parts of `a` and `b` rows. */
function mergeMoments(state: Moments, [b, bMean, b2, b3, b4]: Moments): Moments {
  if (b === 0) return state;
  const [a, aMean, a2, a3, a4] = state;
  const distance = bMean - aMean;
  const step = distance / (a + b);
  const third = step * step * distance * a * b * (a - b);
  const fourth = step * step * step * distance * a * b * (a * a - a * b + b * b);
  return [
    a + b,
    aMean + step * b,
    a2 + b2 + distance * step * a * b,
    a3 + b3 + third + 3 * step * (a * b2 - b * a2),
    a4 + b4 + fourth + 6 * step * step * (a * a * b2 + b * b * a2) + 4 * step * (a * b3 - b * a3),
  ];
}

function shape(finish: (moments: Moments) => number): Accumulator<Moments> {
  return {
    stateType: arrayType(DOUBLE, false),
    initial: () => [0, 0, 0, 0, 0],
    update: addValue,
    merge: mergeMoments,
    finish: (state) => (state[2] === 0 ? null : finish(state)),
  };
}

export const skewness = aggregate({
  summary: "How lopsided the values are: positive when the long tail is on the high side.",
  signature: [[DOUBLE], DOUBLE],
  prepare: () => shape(([count, , m2, m3]) => (Math.sqrt(count) * m3) / Math.sqrt(m2 * m2 * m2)),
  example: ["SELECT round(skewness(x), 3) FROM VALUES (1), (1), (7) AS t(x)", "0.707"],
});

export const kurtosis = aggregate({
  summary: "How much heavier the tails of the values are than those of a normal distribution.",
  signature: [[DOUBLE], DOUBLE],
  prepare: () => shape(([count, , m2, , m4]) => (count * m4) / (m2 * m2) - 3),
  example: ["SELECT kurtosis(x) FROM VALUES (1), (7) AS t(x)", "-2.0"],
});
