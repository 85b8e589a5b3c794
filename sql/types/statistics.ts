import type { Value } from "./value.js";

/** Estimates for planning. Nothing may depend on them for a right answer. */
export interface TableStatistics {
  readonly rows: number;
  /** By position in the schema. */
  readonly columns?: readonly (ColumnStatistics | undefined)[];
}

export interface ColumnStatistics {
  readonly min?: Value;
  readonly max?: Value;
  readonly distinct?: number;
  readonly nulls?: number;
}
