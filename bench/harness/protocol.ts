// An engine's process gets one Request as JSON in its last argument, and writes Replies as lines of JSON.
import type { Answer, Setup } from "./suite.js";

/** Replies have a descriptor of their own, so that an engine may print what it likes. */
export const REPLY_DESCRIPTOR = 3;

/** Asks for each query's answer, or for the times of `runs` runs of it after a warm-up. */
export type Request = { readonly setup: Setup; readonly queries: readonly string[] } & (
  | { readonly kind: "answer" }
  | { readonly kind: "time"; readonly runs: number }
);

export interface Run {
  readonly wallMs: number;
  /** Summed over all the threads of the process. */
  readonly cpuMs: number;
}

/** One for each query, then "done". */
export type Reply =
  | { readonly kind: "answer"; readonly query: string; readonly answer: Answer }
  | { readonly kind: "time"; readonly query: string; readonly runs: readonly Run[] }
  | { readonly kind: "error"; readonly query: string; readonly message: string }
  | { readonly kind: "done"; readonly peakBytes: number };
