import { DOUBLE } from "../../types/data-type.js";
import { type Documented, type ScalarFunction, type Stated, scalar } from "../definition.js";

type OfDouble = ScalarFunction<readonly [readonly [typeof DOUBLE], typeof DOUBLE]> & Stated<[], "any">;

/** A function of one double. As in Spark, its column is nullable whatever its argument. */
export function ofDouble(evaluate: (x: number) => number | null, documented: Documented): OfDouble {
  const isBuiltIn = Reflect.get(Math, evaluate.name) === evaluate;
  return scalar({
    ...documented,
    textArguments: [],
    signature: [[DOUBLE], DOUBLE],
    givesNull: true,
    neverFails: true,
    evaluate,
    inline: ([x]) => (isBuiltIn ? `Math.${evaluate.name}(${x})` : undefined),
  });
}
