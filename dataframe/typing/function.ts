import type { Column } from "../api/column.js";
import type { DataType } from "../api/types.js";
import type * as catalog from "../functions/catalog.js";
import type { AnyColumn, NameOf, Operand, OperandRecipe, OperandUses, RecipeOf, Selector, UsesOf } from "./argument.js";
import type { Arithmetic, Exploded, Fixed, ListOf, Present, Strict } from "./recipe.js";
import type { ValueNamed } from "./type-name.js";

type Catalog = typeof catalog;

type Lambda = (...parameters: Column<never>[]) => AnyColumn;
type Keywords = { readonly [name: string]: Operand };
type Argument = Operand | Lambda | Keywords | DataType | undefined;

/** The positions at which a string is text. Where a definition's type does not say, any may be. */
type TextPositions<Definition> = Definition extends {
  readonly "~"?: { text: readonly (infer Position extends number)[] } | undefined;
}
  ? number extends Position
    ? `${number}`
    : `${Position}`
  : `${number}`;

type ArgumentUses<Given> = Given extends (...parameters: never[]) => infer Body ? OperandUses<Body> : UsesOf<Given>;

type CallUses<Args extends readonly unknown[], Text> = {
  [Index in keyof Args]: Index extends Text ? OperandUses<Args[Index]> : ArgumentUses<Args[Index]>;
}[number];

type CallRecipes<Args extends readonly unknown[], Text> = {
  [Index in keyof Args]: Index extends Text ? OperandRecipe<Args[Index]> : RecipeOf<Args[Index]>;
}[number];

type Returned<Definition> = Definition extends { readonly signature: readonly [unknown, { readonly kind: infer Kind }] }
  ? Fixed<ValueNamed<Kind>>
  : unknown;

type NullRule<Definition> = Definition extends { readonly "~"?: { nulls: infer Rule } | undefined } ? Rule : unknown;

/** What a definition's type says of its result. */
type StatedRecipe<Definition, Inputs> = [NullRule<Definition>] extends ["never"]
  ? Returned<Definition>
  : [NullRule<Definition>] extends ["fromArguments"]
    ? Strict<Returned<Definition>, Inputs>
    : Returned<Definition> | Fixed<null>;

type Nullable<Recipe> = Recipe | Fixed<null>;

/** The results that follow the arguments' types, which a definition decides only at run time. */
type DerivedRecipes<First, Last, All> = Record<"count" | "count_if" | "approx_count_distinct", Fixed<number>> &
  Record<"size" | "array_size" | "cardinality" | "length", Strict<Fixed<number>, First>> &
  Record<"sum" | "avg" | "mean", Nullable<Arithmetic<First>>> &
  Record<"min" | "max" | "first" | "last" | "first_value" | "last_value" | "any_value", Nullable<First>> &
  Record<
    "min_by" | "max_by" | "mode" | "bit_and" | "bit_or" | "bit_xor" | "lag" | "lead" | "nth_value" | "nullif",
    Nullable<First>
  > &
  Record<"abs" | "round" | "bround" | "sort_array" | "array_distinct" | "filter" | "reverse", First> &
  Record<"greatest" | "least", All> &
  Record<"coalesce" | "nvl" | "ifnull", Strict<Present<All>, Last>> &
  Record<"collect_list" | "collect_set" | "array_agg", ListOf<Present<First>>> & {
    array: ListOf<All>;
    split: Strict<Fixed<string[]>, First>;
    explode: Exploded<First, never, false>;
    explode_outer: Exploded<First, null, false>;
    posexplode: Exploded<First, never, true>;
    posexplode_outer: Exploded<First, null, true>;
  };

type LastOf<Args extends readonly unknown[]> = Args extends readonly [...unknown[], infer Last] ? Last : Args[number];

type CallRecipe<Name extends keyof Catalog, Args extends readonly unknown[]> = Name extends keyof DerivedRecipes<
  0,
  0,
  0
>
  ? DerivedRecipes<RecipeOf<Args[0]>, RecipeOf<LastOf<Args>>, RecipeOf<Args[number]>>[Name]
  : StatedRecipe<Catalog[Name], CallRecipes<Args, TextPositions<Catalog[Name]>>>;

/** The name that Spark gives a common call on a named column. */
export type CallName<Name, First> = Name extends `${string}explode${string}`
  ? "col"
  : Name extends "count" | "sum" | "avg" | "min" | "max"
    ? First extends "*"
      ? "count(1)"
      : First extends `${string}.${string}`
        ? string
        : First extends Selector
          ? string extends NameOf<First>
            ? string
            : `${Name}(${NameOf<First>})`
          : string
    : string;

export type CatalogFunctions = {
  readonly [Name in keyof Catalog]: <const Args extends readonly Argument[]>(
    ...args: Args
  ) => Column<
    CallUses<
      Args,
      Name extends keyof DerivedRecipes<0, 0, 0> ? DerivedText<Catalog[Name]> : TextPositions<Catalog[Name]>
    > &
      string,
    CallRecipe<Name, Args>,
    CallName<Name, Args[0]>
  >;
};

/** The first argument of such a function is always a column. */
type DerivedText<Definition> = `${number}` extends TextPositions<Definition> ? "1" | "2" : TextPositions<Definition>;
