import { SparkError } from "../../../errors.js";
import type { AggregateCall, ColumnRef } from "../../plan/expr.js";
import type { Term } from "../../plan/unresolved-expr.js";
import type { OpenAggregation } from "../scope/environment.js";
import { findColumn, type Lineage } from "../scope/frames.js";
import type { Match, Name } from "../scope/scope.js";
import { resolveTerm } from "../terms/resolve-term.js";
import type { Resolved, Sight } from "../terms/sight.js";

/**
 * Which columns a name means first: the aggregation's input, its grouped input columns, or the SELECT list's output.
 * Inside an aggregate call the input always comes first.
 */
export type Preference = "input" | "grouped" | "output";

/**
 * Resolves a term of HAVING, ORDER BY or a filter above an aggregation, where a name can mean a column on either side
 * of it. The first preference under which every column is grouped or aggregated wins.
 */
export function resolveAbove(
  term: Term,
  sight: Sight & { readonly lineage: Lineage },
  aggregation: OpenAggregation,
  preferences: readonly Preference[],
): Resolved {
  const aggregate = (call: AggregateCall): ColumnRef => {
    const { expr, stray } = aggregation.lift(call);
    if (expr.kind === "column") return expr;
    throw notLeft(stray, term);
  };
  let firstStray: ColumnRef | undefined;
  for (const preference of preferences) {
    const find = (name: Name, inAggregate: boolean): Match | undefined => {
      const below = (): Match | undefined => findColumn(name, aggregation.scope, sight.lineage);
      if (inAggregate || preference === "input") return below() ?? sight.find(name, inAggregate);
      if (preference === "output") return sight.find(name, false) ?? below();
      const input = below();
      return input && aggregation.isGrouped(input.attribute.column) ? input : (sight.find(name, false) ?? input);
    };
    const resolved = resolveOrFail(term, { ...sight, find, aggregate }, preference);
    if (!resolved) continue;
    const { expr, stray } = aggregation.lift(resolved.expr);
    if (!stray) return { expr, text: resolved.text };
    firstStray ??= stray;
  }
  throw notLeft(firstStray, term);
}

function notLeft(column: ColumnRef | undefined, { at }: Term): SparkError {
  const detail =
    `No column \`${column?.name}\` is in sight here. A column that is not grouped must stand in an aggregate such as ` +
    "any_value(…), and an alias of the SELECT list must not.";
  return new SparkError("UNRESOLVED_COLUMN.WITH_SUGGESTION", detail, { at });
}

/** Reading names as input columns is only a trial: they may be ambiguous there, or of other types than the output's. */
function resolveOrFail(term: Term, sight: Sight, preference: Preference): Resolved | undefined {
  try {
    return resolveTerm(term, sight);
  } catch (error) {
    if (preference === "input" && error instanceof SparkError) return undefined;
    throw error;
  }
}
