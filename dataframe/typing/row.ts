import type { AnyColumn, Check, NameOf, RecipeOf } from "./argument.js";
import type { IsLoose, Row, Scope, StarAt, Stored } from "./path.js";
import type { Common, ElementOf, Evaluate, Exploded, Ref } from "./recipe.js";

// Rows are rebuilt from a union of [name, type] pairs, which resolves every field at once. A plain mapped type would
// defer to the row before it, and a long chain of calls would then pass the compiler's depth limit.
type Pair = [name: PropertyKey, type: unknown];

type Named<Pairs extends Pair> = { [One in Pairs as string extends One[0] ? never : One[0]]: One[1] } & {};

/** One name that is known only at run time makes the row take any name. */
export type FromPairs<Pairs extends Pair> = string extends Pairs[0] ? Named<Pairs> & Row : Named<Pairs>;

/** A tuple written in place would be resolved lazily, and so hold on to the row that its type came from. */
export type PairOf<Name, Type> = [Name, Type];

type StatedKeys<Type> = keyof {
  [Name in keyof Type as string extends Name ? never : number extends Name ? never : Name]: 0;
};
type KnownKeys<Type> = IsLoose<Type> extends true ? StatedKeys<Type> : keyof Type;
type AnyOther<Type> = IsLoose<Type> extends true ? [string, unknown] : never;
/** It asks for no `keyof` inside, which the compiler would work out again for each name. */
type PairsAt<Type, Names extends keyof Type, Padding> = Names extends unknown
  ? PairOf<Names, Stored<Type[Names]> | Padding>
  : never;
export type PairsOf<Type, Without = never, Padding = never> =
  IsLoose<Type> extends true
    ? PairsAt<Type, Exclude<StatedKeys<Type>, Without> & keyof Type, Padding> | [string, unknown]
    : PairsAt<Type, Exclude<keyof Type, Without>, Padding>;

type ExplodedPairs<Container, Name extends string, Padding> = unknown extends Container
  ? [string, unknown]
  : Container extends ReadonlyMap<infer Key, infer Entry>
    ? ["key", Key | Padding] | ["value", Entry | Padding]
    : PairOf<Name, ElementOf<Container> | Padding>;

type ColumnPairs<From, Seen, Recipe, Name extends string> = [Recipe] extends [Ref<"*">]
  ? PairsOf<From>
  : [Recipe] extends [Ref<`${infer Struct}.*`>]
    ? unknown extends StarAt<Seen, Struct>
      ? [string, unknown]
      : PairsOf<NonNullable<StarAt<Seen, Struct>>, never, StarAt<Seen, Struct> & null>
    : [Recipe] extends [Exploded<infer Input, infer Padding, infer Numbered>]
      ?
          | ExplodedPairs<Exclude<Evaluate<Seen, Input>, null>, Name, Padding>
          | (Numbered extends true ? ["pos", number | Padding] : never)
      : PairOf<Name, Evaluate<Seen, Recipe>>;

export type SelectedPairs<From, Given, Seen = From> = Given extends unknown
  ? ColumnPairs<From, Seen, RecipeOf<Given>, NameOf<Given>>
  : never;

/** The row that `select` or `agg` gives. A frame that takes any name keeps doing so. */
export type Selected<From, Given, Seen = From> = FromPairs<SelectedPairs<From, Given, Seen> | AnyOther<From>>;

type Replaced<Name> = string extends Name ? never : Name;

export type WithColumn<From, Name extends string, Type> = FromPairs<PairsOf<From, Replaced<Name>> | PairOf<Name, Type>>;

export type WithColumns<From, Columns, Seen = From> = FromPairs<
  | PairsOf<From, Replaced<keyof Columns>>
  | { [Name in keyof Columns]: PairOf<Name, Evaluate<Seen, RecipeOf<Columns[Name]>>> }[keyof Columns]
>;

export type Renamed<From, Names> = FromPairs<
  | PairsOf<From, Replaced<keyof Names>>
  | {
      [Old in keyof Names]: PairOf<Names[Old] & string, Old extends keyof From ? From[Old] : unknown>;
    }[keyof Names]
>;

/** The key of the second column of a name, which a join on a condition can give. */
type Twin<From, Name> = `${Name & string}_1` & KnownKeys<From>;

/** A string drops every column of its name. A Column drops one, and the other of a pair then has the plain name. */
export type Dropped<From, Given, Name = Given extends string ? Replaced<Given> : Replaced<NameOf<Given>>> = FromPairs<
  PairsOf<From, Name | Twin<From, Name>> | LeftAfter<From, Given>
>;

type LeftAfter<From, Given> = Given extends AnyColumn
  ? [Twin<From, NameOf<Given>>] extends [never]
    ? Given["~"]["recipe"] extends Ref<NameOf<Given>>
      ? string extends NameOf<Given>
        ? [string, unknown]
        : never
      : [string, unknown]
    : PairOf<NameOf<Given>, From[keyof From & (NameOf<Given> | Twin<From, NameOf<Given>>)]>
  : [Twin<From, Given>] extends [never]
    ? never
    : [string, unknown];

/**
 * The row of a union by position. The compiler cannot see positions. It takes two frames of the same names to have
 * them in one order, and otherwise allows for any column of the second frame under each of the first.
 */
export type Stacked<Left, Right> = FromPairs<
  { [Name in keyof Left]-?: PairOf<Name, Common<Left[Name] | Right[Beneath<Left, Right, Name>]>> }[keyof Left]
>;

type Beneath<Left, Right, Name> = [keyof Left, keyof Right] extends [keyof Right, keyof Left]
  ? Name & keyof Right
  : keyof Right;

export type Padded<Type> = FromPairs<PairsOf<Type, never, null>>;
export type PaddedAliases<Aliases> = { [Name in keyof Aliases]: Padded<Aliases[Name]> };

/** The columns of either row; one that a side lacks can be null. */
export type Merged<Left, Right> = FromPairs<
  | {
      [Name in keyof Left]-?: PairOf<Name, Common<Left[Name] | (Name extends keyof Right ? Right[Name] : null)>>;
    }[keyof Left]
  | PairsOf<Right, keyof Left, null>
>;

type LeftOuter = "left" | "leftouter" | "left_outer";
type RightOuter = "right" | "rightouter" | "right_outer";
type FullOuter = "outer" | "full" | "fullouter" | "full_outer";
type LeftOnly = "semi" | "leftsemi" | "left_semi" | "anti" | "leftanti" | "left_anti";
export type JoinKind = "inner" | "cross" | LeftOuter | RightOuter | FullOuter | LeftOnly;

type KeyPairs<Left, Right, Key, Kind> = Key extends keyof Left & keyof Right
  ? PairOf<Key, Kind extends RightOuter ? Right[Key] : Kind extends FullOuter ? Left[Key] | Right[Key] : Left[Key]>
  : never;

/** A name that the left side has too gets a suffix. */
type Suffixed<Pairs, Taken> = Pairs extends [infer Name extends string, infer Type]
  ? [Name extends Taken ? `${Name}_1` : Name, Type]
  : never;

export type Joined<Left, Right, Key, Kind> = [Kind] extends [LeftOnly]
  ? Left
  : FromPairs<
      | KeyPairs<Left, Right, Key, Kind>
      | PairsOf<Left, Replaced<Key>, Kind extends RightOuter | FullOuter ? null : never>
      | Suffixed<PairsOf<Right, Replaced<Key>, Kind extends LeftOuter | FullOuter ? null : never>, KnownKeys<Left>>
    >;

export type JoinedAliases<Left, Right, Kind> = [Kind] extends [LeftOnly]
  ? Left
  : (Kind extends RightOuter | FullOuter ? PaddedAliases<Left> : Left) &
      (Kind extends LeftOuter | FullOuter ? PaddedAliases<Right> : Right);

type NamesOf<Type> = IsLoose<Type> extends true ? string : keyof Type & string;

/** A name that both sides have, or a condition on the columns of either. */
export type JoinOn<Left, Right, On, Aliases> = On extends string
  ? string extends On
    ? On
    : On extends NamesOf<Left> & NamesOf<Right>
      ? On
      : NamesOf<Left> & NamesOf<Right>
  : Check<Scope<FromPairs<PairsOf<Left> | PairsOf<Right>>, Aliases>, On>;

/** The row of a frame made from JavaScript values. */
export type RowOf<Element> = [Element] extends [readonly unknown[]]
  ? Row
  : [Element] extends [object]
    ? { -readonly [Name in keyof Element]-?: Inferred<Element[Name]> } & {}
    : Row;

type Inferred<Type> = unknown extends Type ? Type : Type extends undefined ? null : Type extends bigint ? number : Type;

/** The row of a frame made from arrays and column names. */
export type NamedRow<Names extends readonly string[], Element> = FromPairs<
  { [Index in keyof Names]: [Names[Index], Index extends keyof Element ? Inferred<Element[Index]> : unknown] }[number]
>;
