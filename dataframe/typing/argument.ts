import type { ColumnPaths, IsLoose, Leaf, Missing } from "./path.js";
import type { Evaluate, Fixed, Mistake, Ref } from "./recipe.js";

/** What the compiler knows of a column: the paths that it reads, a recipe for its value, and its name. */
export interface Traits<Uses extends string = string, Recipe = unknown, Name extends string = string> {
  readonly uses: Uses;
  readonly recipe: Recipe;
  readonly name: Name;
}

export interface AnyColumn {
  readonly "~": Traits;
}

/** A column, or its name. */
export type Selector = string | AnyColumn;

export type LiteralValue =
  null | boolean | number | bigint | string | Date | Uint8Array | readonly unknown[] | ReadonlyMap<unknown, unknown>;

/** A column, or a value. A string is text here. */
export type Operand = AnyColumn | LiteralValue;

/** `string` would swallow the paths beside it, and there is nothing in it to check. */
type Known<Path> = string extends Path ? never : Path & string;

/** The type in which a literal comes back. A `Decimal` is text at run time, so it is taken as a string. */
export type Widened<Type> = Type extends string
  ? string
  : Type extends number | bigint
    ? number
    : Type extends boolean
      ? boolean
      : Type extends readonly (infer Element)[]
        ? Widened<Element>[]
        : Type;

export type OperandUses<Given> = Given extends AnyColumn ? Known<Given["~"]["uses"]> : never;
export type OperandRecipe<Given> = Given extends AnyColumn ? Given["~"]["recipe"] : Fixed<Widened<Given>>;

export type UsesOf<Given> = Given extends string ? Known<Given> : OperandUses<Given>;
export type RecipeOf<Given> = Given extends string ? Ref<Given> : OperandRecipe<Given>;
export type NameOf<Given> = Given extends AnyColumn ? Given["~"]["name"] : Given extends string ? Leaf<Given> : string;

/** Arguments may be given one by one or in an array. */
export type Selectors = readonly (Selector | readonly Selector[])[];
export type Each<List extends readonly unknown[]> = Unlisted<List[number]>;
type Unlisted<Given> = Given extends readonly (infer One)[] ? One : Given;

type MistakeIn<Type> = Type extends Mistake<infer Message> ? (unknown extends Type ? never : Message) : never;

/** The argument itself when the row has what it needs, and otherwise a type whose text explains the mistake. */
export type Check<Row, Given> = [Missing<Row, UsesOf<Given>>] extends [never]
  ? [MistakeIn<Evaluate<Row, RecipeOf<Given>>>] extends [never]
    ? Given
    : MistakeIn<Evaluate<Row, RecipeOf<Given>>>
  : Given extends string
    ? ColumnPaths<Row>
    : `No column '${Missing<Row, UsesOf<Given>>}' in this DataFrame`;

export type CheckAll<Row, List> = {
  [Index in keyof List]: List[Index] extends readonly unknown[] ? CheckEach<Row, List[Index]> : Check<Row, List[Index]>;
};

export type CheckEach<Row, List> = { [Index in keyof List]: Check<Row, List[Index]> };

/** Whole names, in which a dot is an ordinary character. */
export type CheckName<Row, Name> =
  IsLoose<Row> extends true ? Name : string extends Name ? Name : Name extends keyof Row ? Name : keyof Row & string;
