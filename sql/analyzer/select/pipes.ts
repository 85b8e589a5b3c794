import { type Position, SparkError } from "../../../errors.js";
import type { Term } from "../../plan/unresolved-expr.js";
import type { SelectRelation } from "../../plan/unresolved-relation.js";
import type { Scope } from "../scope/scope.js";
import { findKind } from "../terms/checks.js";
import { ordinalOf } from "./grouping.js";
import type { Item } from "./items.js";

function keyCount({ grouping }: SelectRelation): number {
  const element = grouping?.kind === "by" ? grouping.elements[0] : undefined;
  return element?.kind === "terms" ? element.terms.length : 0;
}

/** Among the keys of `|> AGGREGATE`, a position means a column of the input. */
export function withInputPositions(select: SelectRelation, { attributes }: Scope): SelectRelation {
  if (select.pipe !== "AGGREGATE") return select;
  const count = keyCount(select);
  const keys = select.items.slice(0, count).map((key): Term => {
    const position = ordinalOf(key);
    if (position === undefined) return key;
    if (position >= 1 && position <= attributes.length) {
      return { kind: "name", parts: [attributes[position - 1].column.name], ordinal: position - 1, at: key.at };
    }
    const detail = `GROUP BY ${position} is out of range: the input has positions 1 to ${attributes.length}.`;
    throw new SparkError("GROUP_BY_POS_OUT_OF_RANGE", detail, { at: key.at });
  });
  const terms = keys.map((key) => (key.kind === "alias" ? key.input : key));
  const grouping = { kind: "by", elements: [{ kind: "terms", terms }], ordinals: false } as const;
  return { ...select, items: [...keys, ...select.items.slice(count)], grouping };
}

/** In a pipe, AGGREGATE takes nothing but aggregates, and no other operator takes any. */
export function checkPipeItems(select: SelectRelation, items: readonly Item[]): void {
  if (select.pipe === undefined) return;
  if (select.pipe !== "AGGREGATE") return refuseAggregates(select.pipe, items);
  for (const { value, column, term } of items.slice(keyCount(select))) {
    if (!findKind(value, "aggregate")) {
      const detail = `\`${column.name}\` has no aggregate function. Put it after GROUP BY, or in a later EXTEND.`;
      throw new SparkError("PIPE_OPERATOR_AGGREGATE_EXPRESSION_CONTAINS_NO_AGGREGATE_FUNCTION", detail, {
        at: term?.at,
      });
    }
    if (findKind(value, "window")) {
      const detail = "|> AGGREGATE takes no window function. Put it in a later EXTEND.";
      throw new SparkError("UNSUPPORTED_FEATURE.PIPE_OPERATOR_AGGREGATE_UNSUPPORTED_CASE", detail, { at: term?.at });
    }
  }
}

export function refuseAggregates(operator: string, items: readonly Item[], at?: Position): void {
  const item = items.find(({ value }) => findKind(value, "aggregate"));
  if (!item) return;
  const detail = `|> ${operator} takes no aggregate function. Use |> AGGREGATE.`;
  throw new SparkError("PIPE_OPERATOR_CONTAINS_AGGREGATE_FUNCTION", detail, { at: item.term?.at ?? at });
}
