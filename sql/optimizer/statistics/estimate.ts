import { columnsIn } from "../../plan/expr-tree.js";
import type { ColumnRef, Expr } from "../../plan/expr.js";
import { inputsOf } from "../../plan/plan-tree.js";
import type { Aggregate, Assignment, Expand, Plan, Range } from "../../plan/plan.js";
import { foldTree } from "../../plan/tree.js";
import type { ColumnStatistics } from "../../types/statistics.js";
import { type ColumnEstimate, type Estimate, estimateOfExpr, tableColumn } from "./column-estimate.js";
import { joinEstimate } from "./join-estimate.js";
import { filtered } from "./selectivity.js";

const ROWS_PER_GENERATOR_CALL = 4;
/** Nobody groups by a unique key, so a key of unknown size is taken to repeat. */
const MIN_ROWS_PER_GROUP = 2;

const estimates = new WeakMap<Plan, Estimate>();

/** A guess at how many rows a plan gives. Nothing may depend on it for a right answer. */
export function estimateRows(plan: Plan): number {
  return estimateOf(plan).rows;
}

/** Remembered, so that asking at every level of a deep plan stays linear. */
export function estimateOf(plan: Plan): Estimate {
  const unknownInputs = (node: Plan): readonly Plan[] => (estimates.has(node) ? [] : inputsOf(node));
  return (
    estimates.get(plan) ??
    foldTree<Plan, Estimate>(plan, unknownInputs, (node, inputs) => {
      const estimate = estimates.get(node) ?? ownEstimate(node, inputs);
      estimates.set(node, estimate);
      return estimate;
    })
  );
}

function ownEstimate(plan: Plan, inputs: readonly Estimate[]): Estimate {
  const [input, second] = inputs;
  const withRows = (rows: number): Estimate => ({ rows, columns: input.columns });
  switch (plan.kind) {
    case "scan": {
      const { rows, columns } = plan.source.statistics;
      return tableEstimate(rows, plan.output, (i) => columns?.[plan.fields[i]]);
    }
    case "values":
      return tableEstimate(plan.rows.length, plan.output);
    case "range":
      return rangeEstimate(plan);
    case "project":
      return { rows: input.rows, columns: assigned(plan.columns, input) };
    case "filter":
      return filtered(input, plan.condition);
    case "aggregate":
      return { rows: groupCount(plan, input), columns: assigned(plan.groups, input) };
    case "expand":
      return expandEstimate(plan, input);
    case "join":
      return joinEstimate(plan, input, second);
    case "union":
      return tableEstimate(
        inputs.reduce((sum, { rows }) => sum + rows, 0),
        plan.output,
      );
    case "limit":
      return withRows(Math.min(plan.count, Math.max(1, input.rows - plan.offset)));
    case "topK":
      return withRows(Math.min(plan.count, input.rows));
    case "generate":
      return withRows(input.rows * ROWS_PER_GENERATOR_CALL);
    case "sample":
      return withRows(input.rows * (plan.to - plan.from));
    case "setOperation":
    case "sort":
    case "window":
    case "repartition":
      return input;
  }
}

function tableEstimate(
  rows: number,
  output: readonly ColumnRef[],
  statisticsAt?: (position: number) => ColumnStatistics | undefined,
): Estimate {
  const table = { rows };
  return { rows, columns: new Map(output.map(({ id, type }, i) => [id, tableColumn(type, statisticsAt?.(i), table)])) };
}

function rangeEstimate({ column, start, end, step }: Range): Estimate {
  const rows = Math.max(0, Math.ceil(Number(end - start) / Number(step)));
  const [min, max] = step > 0n ? [start, end - 1n] : [end + 1n, start];
  return tableEstimate(rows, [column], () => ({ min, max, distinct: rows, nulls: 0 }));
}

function expandEstimate({ output, projections }: Expand, input: Estimate): Estimate {
  const sources = output.map((column, i) => {
    const row = projections.find((values) => values[i].kind !== "literal");
    return { column, value: (row ?? projections[0])[i] };
  });
  return { rows: input.rows * projections.length, columns: assigned(sources, input) };
}

function assigned(assignments: readonly Assignment[], input: Estimate): Estimate["columns"] {
  const columns = new Map<number, ColumnEstimate>();
  for (const { column, value } of assignments) {
    const estimate = estimateOfExpr(value, input) ?? computedColumn(value, input);
    if (estimate) columns.set(column.id, estimate);
  }
  return columns;
}

function computedColumn(value: Expr, input: Estimate): ColumnEstimate | undefined {
  const few = fewValues(value);
  if (few !== undefined) return { distinct: few, isKnown: true, table: { rows: input.rows } };
  const [first, ...others] = columnsIn(value);
  const source = first && others.every(({ id }) => id === first.id) ? input.columns.get(first.id) : undefined;
  return source && { distinct: source.distinct, isKnown: source.isKnown, table: source.table };
}

/** The number of values of an expression whose form bounds it. */
function fewValues(value: Expr): number | undefined {
  if (value.kind === "literal") return 1;
  if (value.type.kind === "boolean") return 2;
  if (value.kind !== "call" || !["mod", "pmod"].includes(value.name)) return undefined;
  const divisor = value.args[1];
  return divisor.kind === "literal" && typeof divisor.value === "number" ? Math.abs(divisor.value) || 1 : undefined;
}

function groupCount({ groups }: Aggregate, input: Estimate): number {
  if (groups.length === 0) return 1;
  const most = Math.max(1, input.rows / MIN_ROWS_PER_GROUP);
  const keys = assigned(groups, input);
  if (keys.size < groups.length) return most;
  const byTable = new Map<ColumnEstimate["table"], number>();
  for (const { table, distinct } of keys.values()) {
    byTable.set(table, Math.min(Math.max(table.rows, distinct), (byTable.get(table) ?? 1) * distinct));
  }
  const combinations = [...byTable.values()].reduce((all, count) => all * count, 1);
  const isKnown = [...keys.values()].every((key) => key.isKnown);
  return Math.min(combinations, isKnown ? input.rows : most);
}
