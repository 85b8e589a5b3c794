// What --json saves. A file holds all that its tables and chart need.
import type { Run } from "./protocol.js";
import type { Ratio } from "./suite.js";

export const RESULTS_VERSION = 2;

export interface EngineResult {
  /** By query. A query that failed, or whose answer was not confirmed, is absent. */
  readonly runs: Record<string, readonly Run[]>;
  readonly peakBytes?: number;
}

export interface SuiteResult {
  readonly title: string;
  readonly queries: readonly string[];
  readonly ratios: readonly Ratio[];
  readonly engines: Record<string, EngineResult>;
  readonly failures: readonly string[];
}

export interface Results {
  readonly version: typeof RESULTS_VERSION;
  readonly machine: string;
  readonly threads: number;
  readonly scale: number;
  readonly suites: Record<string, SuiteResult>;
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** A figure that was not measured is NaN, and so is every ratio of it. */
export function wallMs(result: SuiteResult, engine: string, query: string): number {
  const runs = result.engines[engine].runs[query];
  return runs === undefined ? Number.NaN : median(runs.map((run) => run.wallMs));
}
