import type { Decimal } from "../../sql/types/user-value.js";
import type { Check, NameOf, RecipeOf } from "./argument.js";
import type { At, IsLoose, Row } from "./path.js";
import type { Evaluate } from "./recipe.js";
import type { FromPairs, PairOf, PairsOf, SelectedPairs } from "./row.js";

export type Names = string | readonly string[];
/** The first half only lets the compiler find the names. */
export type CheckListed<From, Given> = (Given | readonly Given[]) &
  NoInfer<Check<From, Given> | readonly Check<From, Given>[]>;

type Loosely<From> = IsLoose<From> extends true ? [string, unknown] : never;

export type Unpivoted<From, Ids, Values, Variable extends string, Value extends string> = FromPairs<
  | SelectedPairs<From, Ids>
  | PairOf<Variable, string>
  | PairOf<
      Value,
      Common<[Values] extends [never] ? From[Exclude<keyof From, NameOf<Ids>>] : Evaluate<From, RecipeOf<Values>>>
    >
  | Loosely<From>
>;

/** Columns of several types are cast to one, which only Spark's types decide. */
type Common<Type, Each = NonNullable<Type>> = false extends (
  Each extends unknown
    ? SameKind<NonNullable<Type>, Each>
    : never
)
  ? unknown
  : Type;
type SameKind<All, One> = [All] extends [One extends boolean ? boolean : One] ? true : false;

/**
 * The types that a value is sure to fill. A `string` may be a date, which no string fills, so it stays nullable
 * unless an object names its column.
 */
type FilledBy<Value> = Value extends number | bigint ? number | Decimal : Value extends boolean ? boolean : never;
type Known<Name> = string extends Name ? never : Name;

type FilledNames<From, Value, Subset> = [Value] extends [object]
  ? Known<keyof Value>
  : ([Subset] extends [never] ? keyof From : Known<Subset>) &
      { [Name in keyof From]: NonNullable<From[Name]> extends FilledBy<Value> ? Name : never }[keyof From];

type Narrowed<Pairs, Names> = Pairs extends [infer Name extends string, infer Type]
  ? PairOf<Name, Name extends Names ? Exclude<Type, null> : Type>
  : never;

export type Filled<From, Value, Subset> = FromPairs<Narrowed<PairsOf<From>, FilledNames<From, Value, Subset>>>;

type Mentioned<Given> =
  Given extends ReadonlyMap<unknown, infer Entry>
    ? Entry
    : Given extends readonly (infer One)[]
      ? One
      : Given extends object
        ? Given[keyof Given]
        : Given;

/** Replacing by null can put a null in any column. */
export type Replaced<From, Given> = null extends Mentioned<Given> ? FromPairs<PairsOf<From, never, null>> : From;

export type Described = { summary: string } & Row;

export type FrequentItems<From, Name extends string> = FromPairs<
  Name extends unknown ? PairOf<string extends Name ? string : `${Name}_freqItems`, At<From, Name>[]> : never
>;

type PivotName<Value> = Value extends string | number | boolean | null
  ? string extends Value
    ? string
    : number extends Value
      ? string
      : Value extends number
        ? `${Value}` extends `${bigint}`
          ? `${Value}`
          : string
        : `${Value}`
  : string;

type IsOne<Type, All = Type> = false extends (Type extends unknown ? ([All] extends [Type] ? true : false) : never)
  ? false
  : true;

/** A column for each value and aggregate. The aggregate's name is part of the column's only if there are several. */
export type PivotPairs<Seen, Values, Aggregates, One = IsOne<Aggregates>> = Aggregates extends unknown
  ? CellPairs<
      PivotName<Values>,
      One extends true ? "" : `_${NameOf<Aggregates>}`,
      Evaluate<Seen, RecipeOf<Aggregates>> | null,
      NameOf<Aggregates>
    >
  : never;

/** Two aggregates without known names can have one type, so only an alias or a count tells how many there are. */
type CellPairs<Value extends string, Suffix extends string, Type, Name> = string extends Value | Name
  ? [string, unknown]
  : Value extends unknown
    ? PairOf<`${Value}${Suffix}`, Type>
    : never;
