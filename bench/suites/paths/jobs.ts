import type { Answer } from "../../harness/suite.js";

export const JOB_NAMES = ["filter", "aggregate", "join", "top-k", "window", "explode"] as const;

export type JobName = (typeof JOB_NAMES)[number];

/**
 * Every job ends in a small answer, so that its time is the engine's work and not the copying of rows to the driver.
 */
export type Jobs<Tables> = Record<JobName, (tables: Tables) => Promise<Answer>>;
