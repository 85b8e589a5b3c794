// An engine's process gets one Request as JSON in its last argument, and writes Replies as lines of JSON.
import type { Answer, Setup } from "./suite.js";

/** Replies have a descriptor of their own, so that an engine may print what it likes. */
export const REPLY_DESCRIPTOR = 3;

export interface Request {
  readonly setup: Setup;
  readonly queries: readonly string[];
  readonly runs: number;
}

export interface Run {
  readonly wallMs: number;
  /** Summed over all threads. PySpark gives none. */
  readonly cpuMs?: number;
}

/** For each query, the answer of its warm-up and then each timed run, unless an error ends it. Last comes "done". */
export type Reply =
  | { readonly kind: "answer"; readonly query: string; readonly answer: Answer }
  | { readonly kind: "run"; readonly query: string; readonly run: Run }
  | { readonly kind: "error"; readonly query: string; readonly message: string }
  | { readonly kind: "done"; readonly peakBytes?: number };
