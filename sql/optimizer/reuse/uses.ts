import { conjuncts } from "../../plan/build.js";
import type { Expr } from "../../plan/expr.js";
import type { Plan, Scan } from "../../plan/plan.js";
import { sharedResultOf } from "../../plan/shared-result.js";
import { keyReach } from "./key-reach.js";

/** A scan of a shared result in an optimized plan. */
export interface Use {
  readonly scan: Scan;
  /** Those of the filter right above it. */
  readonly conditions: readonly Expr[];
  /** The part of its rows that the keys of the joins above would leave. They reach only into an unshared plan. */
  readonly keyedPart: number;
}

export function usesIn(root: Plan): Use[] {
  return keyReach(root).flatMap(({ node, parent, keyedPart }) => {
    if (node.kind !== "scan" || !sharedResultOf(node)) return [];
    return [{ scan: node, conditions: parent?.kind === "filter" ? conjuncts(parent.condition) : [], keyedPart }];
  });
}
