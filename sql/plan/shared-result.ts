import type { StructType } from "../types/data-type.js";
import type { TableStatistics } from "../types/statistics.js";
import type { Plan, TableSource } from "./plan.js";

/** Rows that one query computes once and scans in several places. */
export class SharedResult implements TableSource {
  constructor(
    readonly description: string,
    readonly schema: StructType,
    readonly statistics: TableStatistics,
    /** The optimizer narrows this once it has seen every scan. `fields` has the schema's position of each output. */
    public content: { readonly plan: Plan; readonly fields: readonly number[] },
  ) {}
}

export function sharedResultOf(plan: Plan): SharedResult | undefined {
  return plan.kind === "scan" && plan.source instanceof SharedResult ? plan.source : undefined;
}
