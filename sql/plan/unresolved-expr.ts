import type { Position } from "../../errors.js";
import type { DataType } from "../types/data-type.js";
import type { Value } from "../types/value.js";
import type { Relation } from "./unresolved-relation.js";

/** An expression as SQL text or the Column API states it, before any name is bound. */
export type Term = (
  | NameTerm
  | StarTerm
  | LiteralTerm
  | TypedTextTerm
  | ParameterTerm
  | CallTerm
  | CastTerm
  | LogicTerm
  | CaseTerm
  | InListTerm
  | ExtractTerm
  | AliasTerm
  | LambdaTerm
  | SubqueryTerm
  | NamedArgumentTerm
) & { readonly at?: Position };

/** A column, with its qualifiers and nested fields: `t.address.city`. */
export interface NameTerm {
  readonly kind: "name";
  readonly parts: readonly string[];
  /** Set by `df.col(…)`: the name means the column that this very node outputs. */
  readonly frame?: Relation;
  /** The input column at this position, whatever others share its name. */
  readonly ordinal?: number;
}

export interface StarTerm {
  readonly kind: "star";
  /** The table or struct before `.*`; empty for a bare star. */
  readonly target: readonly string[];
  readonly except?: readonly (readonly string[])[];
  /** Keeps only the columns whose whole name matches this Java regular expression. */
  readonly pattern?: string;
  readonly frame?: Relation;
}

export interface LiteralTerm {
  readonly kind: "literal";
  readonly type: DataType;
  readonly value: Value;
}

/** `DATE '…'`, `TIMESTAMP '…'` or `TIMESTAMP_NTZ '…'`, whose value can depend on the session's zone and clock. */
export interface TypedTextTerm {
  readonly kind: "typedText";
  readonly type: DataType;
  readonly text: string;
}

/** `:name`, or the index of a `?` counted from 0. */
export interface ParameterTerm {
  readonly kind: "parameter";
  readonly key: string | number;
}

/**
 * A function or an operator. Operators go by their names in the registry: `+ - * / % div = != < <= > >= <=> & | ^ ~`,
 * `negative`, `positive`, `not`, `isnull`, `isnotnull`, `like`, `ilike`, `rlike`, `between`; `||` is `concat`.
 */
export interface CallTerm {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Term[];
  /** The operator that a shift was written as, which a generated column name shows. */
  readonly symbol?: string;
  readonly distinct?: boolean;
  readonly filter?: Term;
  readonly ignoreNulls?: boolean;
  readonly withinGroup?: readonly SortTerm[];
  readonly over?: WindowTerm;
  /** Set by `F.udf`: the function itself, in the place of a look-up by `name`. */
  readonly udf?: UserRoutine;
}

/** A user's JavaScript function. It takes and gives values in the forms that `collect()` gives. */
export interface UserFunction {
  readonly callback: (...args: never[]) => unknown;
  readonly returns: DataType;
  readonly deterministic: boolean;
  /** How many of its promises a task keeps open at once. */
  readonly concurrency?: number | undefined;
}

export interface AggregatorSteps {
  /** The first state, or a function that makes it. */
  readonly zero: unknown;
  readonly reduce: (state: unknown, ...values: unknown[]) => unknown;
  readonly merge: (state: unknown, later: unknown) => unknown;
  readonly finish: (state: unknown) => unknown;
}

export interface UserAggregate {
  readonly steps: AggregatorSteps;
  readonly returns: DataType;
}

export type UserRoutine = UserFunction | UserAggregate;

export interface CastTerm {
  readonly kind: "cast";
  readonly input: Term;
  readonly type: DataType;
  /** `TRY_CAST`. */
  readonly orNull?: boolean;
}

/** Kept flat: an operand is never of its parent's kind. */
export interface LogicTerm {
  readonly kind: "and" | "or";
  readonly operands: readonly Term[];
}

export interface CaseTerm {
  readonly kind: "case";
  /** The `x` of `CASE x WHEN …`. */
  readonly subject?: Term;
  readonly branches: readonly { readonly when: Term; readonly result: Term }[];
  readonly otherwise?: Term;
}

export interface InListTerm {
  readonly kind: "in";
  readonly input: Term;
  readonly list: readonly Term[];
}

/** `input[key]`, or `input.key` with the name as a string literal: an element, a map's value or a field. */
export interface ExtractTerm {
  readonly kind: "extract";
  readonly input: Term;
  readonly key: Term;
}

export interface AliasTerm {
  readonly kind: "alias";
  readonly input: Term;
  /** More than one only for a generator. */
  readonly names: readonly string[];
}

export interface LambdaTerm {
  readonly kind: "lambda";
  readonly parameters: readonly string[];
  readonly body: Term;
}

export interface SubqueryTerm {
  readonly kind: "subquery";
  readonly use: "scalar" | "exists" | "in";
  readonly query: Relation;
  /** The left side of `IN`: one term, or several for `(a, b) IN (…)`. Empty otherwise. */
  readonly operands: readonly Term[];
}

/** `name => value`. */
export interface NamedArgumentTerm {
  readonly kind: "namedArgument";
  readonly name: string;
  readonly value: Term;
}

export interface SortTerm {
  readonly term: Term;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface WindowTerm {
  /** A window of the WINDOW clause, which this one stands for. */
  readonly name?: string;
  readonly partitionBy: readonly Term[];
  readonly orderBy: readonly SortTerm[];
  readonly frame?: { readonly unit: "rows" | "range"; readonly from: BoundTerm; readonly to: BoundTerm };
}

export type BoundTerm =
  | { readonly kind: "unboundedPreceding" | "currentRow" | "unboundedFollowing" }
  | { readonly kind: "preceding" | "following"; readonly offset: Term };
