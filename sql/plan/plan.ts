import type { StructType } from "../types/data-type.js";
import type { TableStatistics } from "../types/statistics.js";
import type { Value } from "../types/value.js";
import type { AggregateCall, ColumnRef, Expr, GeneratorCall, SortKey, WindowCall } from "./expr.js";

/** The resolved logical plan: what the analyzer gives and the optimizer rewrites. */
export type Plan =
  | Scan
  | Values
  | Range
  | Project
  | Filter
  | Aggregate
  | Expand
  | Join
  | Union
  | SetOperation
  | Sort
  | Limit
  | TopK
  | Window
  | Generate
  | Sample
  | Repartition;

/** What planning needs to know of a table. The layer that runs plans knows how to read it. */
export interface TableSource {
  /** For `explain()`: `parquet sales.parquet`. Never holds a secret. */
  readonly description: string;
  readonly schema: StructType;
  readonly statistics: TableStatistics;
  /** A scan's columns may then lack some fields of the structs in their types. */
  readonly readsNarrowTypes?: boolean;
}

/** A column and what fills it. An input column passes through as `{ column: c, value: c }`. */
export interface Assignment<Source extends Expr = Expr> {
  readonly column: ColumnRef;
  readonly value: Source;
}

export interface Scan {
  readonly kind: "scan";
  readonly source: TableSource;
  readonly output: readonly ColumnRef[];
  /** For each output column, its position in the source's schema. */
  readonly fields: readonly number[];
}

/** Rows that the plan itself holds. With none, it is the empty relation. */
export interface Values {
  readonly kind: "values";
  readonly output: readonly ColumnRef[];
  readonly rows: readonly (readonly Value[])[];
}

export interface Range {
  readonly kind: "range";
  readonly column: ColumnRef;
  readonly start: bigint;
  readonly end: bigint;
  readonly step: bigint;
  readonly partitions?: number | undefined;
}

/** Its values see the input's columns only, not each other. */
export interface Project {
  readonly kind: "project";
  readonly input: Plan;
  readonly columns: readonly Assignment[];
}

export interface Filter {
  readonly kind: "filter";
  readonly input: Plan;
  readonly condition: Expr;
}

/** Outputs its groups, then its aggregates. Without groups it gives exactly one row. */
export interface Aggregate {
  readonly kind: "aggregate";
  readonly input: Plan;
  readonly groups: readonly Assignment[];
  readonly aggregates: readonly Assignment<AggregateCall>[];
}

/** Gives one row for each projection and input row. Grouping sets and unpivot are built on it. */
export interface Expand {
  readonly kind: "expand";
  readonly input: Plan;
  readonly output: readonly ColumnRef[];
  readonly projections: readonly (readonly Expr[])[];
}

/**
 * `semi` and `anti` output the left side. `mark` adds a column to it that says whether the row has a match.
 * `single` is a left join that fails when a row has two matches, as a scalar subquery must.
 */
export type JoinType = "inner" | "left" | "right" | "full" | "semi" | "anti" | "mark" | "single";

export interface Join {
  readonly kind: "join";
  readonly type: JoinType;
  readonly left: Plan;
  readonly right: Plan;
  /** The literal `true` for a cross join. */
  readonly condition: Expr;
  readonly mark?: ColumnRef | undefined;
  /** The right side has outer references to the left. The optimizer removes them. */
  readonly lateral?: boolean | undefined;
  readonly hint?: { readonly strategy: "broadcast" | "shuffle"; readonly side: "left" | "right" } | undefined;
}

/** UNION ALL, flat. Its inputs have the output's types, position by position. */
export interface Union {
  readonly kind: "union";
  readonly inputs: readonly Plan[];
  readonly output: readonly ColumnRef[];
}

/** The optimizer lowers it to joins and aggregates. It outputs the left side's columns. */
export interface SetOperation {
  readonly kind: "setOperation";
  readonly operation: "intersect" | "except";
  readonly all: boolean;
  readonly left: Plan;
  readonly right: Plan;
}

export interface Sort {
  readonly kind: "sort";
  readonly input: Plan;
  readonly order: readonly SortKey[];
  readonly global: boolean;
}

export interface Limit {
  readonly kind: "limit";
  readonly input: Plan;
  /** `Infinity` for an OFFSET alone. */
  readonly count: number;
  readonly offset: number;
}

/** The first `count` rows in this order. */
export interface TopK {
  readonly kind: "topK";
  readonly input: Plan;
  readonly order: readonly SortKey[];
  readonly count: number;
}

/** Appends columns to its input. All its calls have the same `partitionBy` and `orderBy`. */
export interface Window {
  readonly kind: "window";
  readonly input: Plan;
  readonly calls: readonly Assignment<WindowCall>[];
  /** Rows that rank beyond it are of no use above, and may be left out. */
  readonly groupLimit?: GroupLimit | undefined;
}

export interface GroupLimit {
  readonly count: number;
  /** It counts distinct values of the sort keys, not rows. */
  readonly isDense: boolean;
}

/** Appends a generator's columns to its input. With `outer`, a row that generates nothing is kept, with nulls. */
export interface Generate {
  readonly kind: "generate";
  readonly input: Plan;
  readonly generator: GeneratorCall;
  readonly columns: readonly ColumnRef[];
  readonly outer: boolean;
}

export interface Sample {
  readonly kind: "sample";
  readonly input: Plan;
  readonly from: number;
  readonly to: number;
  readonly withReplacement: boolean;
  readonly seed: number;
}

export interface Repartition {
  readonly kind: "repartition";
  readonly input: Plan;
  readonly count?: number | undefined;
  readonly method: "coalesce" | "roundRobin" | "hash" | "range";
  /** Empty but for `hash`, which ignores the directions, and `range`. */
  readonly keys: readonly SortKey[];
}
