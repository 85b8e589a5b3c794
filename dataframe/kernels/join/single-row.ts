import { SparkError } from "../../../errors.js";

export function tooManyRows(): SparkError {
  return new SparkError(
    "SCALAR_SUBQUERY_TOO_MANY_ROWS",
    "A subquery used as a value gave more than one row. Aggregate it, or add a condition or LIMIT 1.",
  );
}
