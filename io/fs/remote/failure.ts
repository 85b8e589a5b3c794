import { setTimeout } from "node:timers/promises";
import { SparkError } from "../../../errors.js";
import type { Action } from "../file-system.js";

export type FaultKind = "transient" | "missing" | "denied" | "other";

/** A request that failed. Its message ends a sentence, and holds no secret. */
export class Fault extends Error {
  constructor(
    readonly kind: FaultKind,
    message: string,
  ) {
    super(message);
  }
}

export interface RetryPolicy {
  readonly retries: number;
  /** The first pause, which doubles at each retry. */
  readonly pauseMillis: number;
}

export const DEFAULT_RETRY: RetryPolicy = { retries: 5, pauseMillis: 200 };
export const MISSING = "it does not exist. If it was moved or overwritten after the read began, read it again";

const MAX_PAUSE_MILLIS = 10_000;
const NETWORK_CODE =
  /^(ECONN|EPIPE$|ETIMEDOUT$|EAI_AGAIN$|E(HOST|NET)(UNREACH|DOWN)$|ERR_STREAM_(PREMATURE|DESTROYED))/;

export function isTransientStatus(status: number): boolean {
  return status === 408 || status === 429 || (status >= 500 && status !== 501);
}

/** For an error that no server sent. `advice` says what to check. */
export function connectionFault(error: unknown, advice: string): Fault {
  if (error instanceof Fault) return error;
  const { code = "", name, message } = error as NodeJS.ErrnoException;
  const kind = NETWORK_CODE.test(code) || name === "TimeoutError" ? "transient" : "other";
  return new Fault(kind, `the connection failed (${message || code}). ${advice}`);
}

/** Repeats `run` after transient faults, and reports the last fault as a failure to act on `path`. */
export async function retrying<Result>(
  action: Action,
  path: string,
  { retries, pauseMillis }: RetryPolicy,
  run: (attempt: number) => Promise<Result>,
): Promise<Result> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await run(attempt);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (error.kind !== "transient" || attempt >= retries) throw reported(action, path, error, attempt + 1);
      // Tasks that were throttled together must not come back together.
      await setTimeout(Math.min(pauseMillis * 2 ** attempt, MAX_PAUSE_MILLIS) * (0.5 + Math.random() / 2));
    }
  }
}

export function reported(action: Action, path: string, { kind, message }: Fault, attempts = 1): SparkError {
  const readClass = kind === "missing" ? "FAILED_READ_FILE.FILE_NOT_EXIST" : "FAILED_READ_FILE.NO_HINT";
  const usualClass = action === "read" || action === "list" ? readClass : "TASK_WRITE_FAILED";
  const tries = attempts > 1 ? ` after ${attempts} tries` : "";
  return new SparkError(
    kind === "denied" ? "PATH_ACCESS_DENIED" : usualClass,
    `Cannot ${action} ${path}${tries}: ${message}.`,
  );
}
