import { constants } from "node:buffer";
import { SparkError } from "../../../errors.js";

/** Refuses a string or a binary that cannot be built, before any memory is spent on it. */
export function expectBuildable(size: number, user: string): void {
  const limit = constants.MAX_STRING_LENGTH;
  if (size <= limit) return;
  throw new SparkError(
    "EXCEED_LIMIT_LENGTH",
    `\`${user}\` would give a value of length ${size}, over the limit of ${limit}.`,
  );
}
