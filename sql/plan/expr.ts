import type { TextLimit, DataType } from "../types/data-type.js";
import type { Value } from "../types/value.js";
import type { Plan } from "./plan.js";
import type { UserValueOptions } from "../types/user-value.js";
import type { AggregatorSteps, UserFunction } from "./unresolved-expr.js";

/** A resolved expression. Every operand already has the type that its parent needs, by an explicit cast if need be. */
export type Expr =
  | Literal
  | ColumnRef
  | Call
  | Cast
  | Compare
  | Logic
  | Not
  | IsNull
  | InList
  | Case
  | Coalesce
  | GetField
  | Lambda
  | Variable
  | UserCall
  | Subquery
  | AggregateCall
  | WindowCall
  | GeneratorCall;

interface Typed {
  readonly type: DataType;
  readonly nullable: boolean;
}

export interface Literal extends Typed {
  readonly kind: "literal";
  readonly value: Value;
}

/**
 * One node of a plan defines each id, so a view that is used twice gets two sets. Inside a subquery or the right side
 * of a lateral join, an id that no node there defines is an outer reference.
 */
export interface ColumnRef extends Typed {
  readonly kind: "column";
  readonly id: number;
  readonly name: string;
  readonly limit?: TextLimit | undefined;
}

/** A scalar function of the registry. */
export interface Call extends Typed {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Expr[];
}

export type CastMode = "ansi" | "legacy" | "try";

export interface Cast extends Typed {
  readonly kind: "cast";
  readonly input: Expr;
  readonly mode: CastMode;
}

/** `mayEqual` is false only when both sides are known and differ. It is the join condition behind NOT IN. */
export type CompareOperator = "=" | "!=" | "<" | "<=" | ">" | ">=" | "<=>" | "mayEqual";

/** Both sides have the same type. */
export interface Compare extends Typed {
  readonly kind: "compare";
  readonly operator: CompareOperator;
  readonly left: Expr;
  readonly right: Expr;
}

/** Flat, and evaluated from the left until the result is known. */
export interface Logic extends Typed {
  readonly kind: "and" | "or";
  readonly operands: readonly Expr[];
}

export interface Not extends Typed {
  readonly kind: "not";
  readonly input: Expr;
}

export interface IsNull extends Typed {
  readonly kind: "isNull" | "isNotNull";
  readonly input: Expr;
}

export interface InList extends Typed {
  readonly kind: "in";
  readonly input: Expr;
  readonly list: readonly Expr[];
}

export interface Case extends Typed {
  readonly kind: "case";
  readonly branches: readonly { readonly when: Expr; readonly result: Expr }[];
  readonly otherwise: Expr;
}

export interface Coalesce extends Typed {
  readonly kind: "coalesce";
  readonly operands: readonly Expr[];
}

export interface GetField extends Typed {
  readonly kind: "field";
  readonly input: Expr;
  readonly index: number;
}

/** Only ever an argument of a call, which receives it as a JavaScript function. Its type is its body's. */
export interface Lambda extends Typed {
  readonly kind: "lambda";
  readonly parameters: readonly Variable[];
  readonly body: Expr;
}

/** A lambda's parameter. */
export interface Variable extends Typed {
  readonly kind: "variable";
  readonly id: number;
  readonly name: string;
}

export interface UserCall extends Typed {
  readonly kind: "udf";
  readonly name: string;
  readonly udf: UserFunction;
  readonly args: readonly Expr[];
}

/** The optimizer turns all into joins but uncorrelated `scalar` and `exists` ones, which the engine runs first. */
export interface Subquery extends Typed {
  readonly kind: "subquery";
  readonly use: "scalar" | "exists" | "in";
  readonly plan: Plan;
  /** The left side of `IN`, one for each column of the plan and of the same type. */
  readonly operands: readonly Expr[];
}

/** What a call of a user's own aggregate runs. */
export interface Aggregator {
  readonly name: string;
  readonly steps: AggregatorSteps;
  readonly userValues: UserValueOptions;
}

/** In a finished plan it stands only at the top of an aggregate node's or a window call's entries. */
export interface AggregateCall extends Typed {
  readonly kind: "aggregate";
  readonly name: string;
  readonly args: readonly Expr[];
  readonly user?: Aggregator | undefined;
  readonly distinct: boolean;
  readonly filter?: Expr | undefined;
}

/** In a finished plan it stands only at the top of a window node's entries. */
export interface WindowCall extends Typed {
  readonly kind: "window";
  /** An aggregate or a window function of the registry. */
  readonly name: string;
  readonly args: readonly Expr[];
  readonly filter?: Expr | undefined;
  readonly user?: Aggregator | undefined;
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
  readonly from: Bound;
  readonly to: Bound;
}

/** In a finished plan it stands only in a generate node. Its type is a struct of the columns that it gives. */
export interface GeneratorCall extends Typed {
  readonly kind: "generator";
  readonly name: string;
  readonly args: readonly Expr[];
}

export type Bound =
  | { readonly kind: "unbounded" }
  /** Counted from the current row, and negative for a preceding one. */
  | { readonly kind: "rows"; readonly offset: number }
  /** CURRENT ROW in a RANGE frame: the first or last row that sorts equal. */
  | { readonly kind: "peers" }
  /** The one sort key plus or minus the offset, in the key's own type. */
  | { readonly kind: "value"; readonly boundary: Expr };

export interface SortKey {
  readonly value: Expr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}
