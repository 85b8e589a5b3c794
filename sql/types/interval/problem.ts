import { type Position, SparkError } from "../../../errors.js";

/** Why a text is no interval. It is cheaper than an error, for callers that only give null. */
export class IntervalProblem {
  readonly condition: string;
  readonly reason: string;

  constructor(condition: string, reason: string) {
    this.condition = condition;
    this.reason = reason;
  }

  toError(text: string, at?: Position): SparkError {
    const detail = `'${text}' is not a valid interval: ${this.reason}.`;
    return new SparkError(`INVALID_INTERVAL_FORMAT.${this.condition}`, detail, { at });
  }
}
