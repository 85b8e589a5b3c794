import type { Decimal } from "../../sql/types/user-value.js";
import type { ColumnAt, Split } from "./path.js";

// A column is built without a frame and cannot know its value's type, so it carries a recipe that the frame evaluates.
// A union of recipes gives the union of their results.

/** The column or nested field at a path. */
export interface Ref<Path extends string> {
  readonly ref: Path;
}

export interface Fixed<Type> {
  readonly fixed: Type;
}

/** `frame.col(name)`: its type in that frame, and null too where a later join has padded it. */
export interface Bound<Name extends string, Type> {
  readonly bound: Name;
  readonly type: Type;
}

/** `Result`, or null when any of `Inputs` can be. */
export interface Strict<Result, Inputs> {
  readonly result: Result;
  readonly inputs: Inputs;
}

/** A decimal stays one beside an integer but not beside a double, and the compiler sees both as `number`. */
export interface Arithmetic<Operands> {
  readonly operands: Operands;
}

/** One of several values, all cast to a common type. */
export interface Either<Choices> {
  readonly choices: Choices;
}

export interface MapOf<Key, Value> {
  readonly mapKey: Key;
  readonly mapValue: Value;
}

/** A key or a value of a map. */
export interface MapPart<Input, Part extends "key" | "value"> {
  readonly map: Input;
  readonly part: Part;
}

/** Bytes or an array for those, and a string for anything else. */
export interface TextLike<Input> {
  readonly textLike: Input;
}

export interface Present<Input> {
  readonly present: Input;
}

export interface ListOf<Element> {
  readonly element: Element;
}

/** An array's element, a map's value or a struct's field. */
export interface Item<Container, Key> {
  readonly container: Container;
  readonly key: Key;
}

/** The explode family. `Padding` is null for the outer forms. */
export interface Exploded<Input, Padding, Numbered extends boolean> {
  readonly exploded: Input;
  readonly padding: Padding;
  readonly numbered: Numbered;
}

export interface WithField<Struct, Path, Value> {
  readonly struct: Struct;
  readonly path: Path;
  readonly value: Value;
}

export interface WithoutFields<Struct, Paths> {
  readonly struct: Struct;
  readonly without: Paths;
}

/** `Fields` is a union of [name, recipe]. */
export interface StructOf<Fields> {
  readonly fields: Fields;
}

/** What a recipe gives when its input has the wrong type. */
export interface Mistake<Message extends string> {
  readonly "~mistake": Message;
}

export type Evaluate<Row, Recipe> =
  Recipe extends Ref<infer Path>
    ? ColumnAt<Row, Path>
    : Recipe extends Fixed<infer Type>
      ? Type
      : Recipe extends Strict<infer Result, infer Inputs>
        ? Evaluate<Row, Result> | NullOf<Evaluate<Row, Inputs>>
        : Recipe extends Arithmetic<infer Operands>
          ? NumberOf<NonNullable<Evaluate<Row, Operands>>>
          : EvaluateRare<Row, Recipe>;

type EvaluateRare<Row, Recipe> =
  Recipe extends Bound<infer Name, infer Type>
    ? Type | NullOf<Row[keyof Row & (Name | `${Name}_1`)]>
    : Recipe extends Present<infer Input>
      ? Exclude<Evaluate<Row, Input>, null>
      : Recipe extends ListOf<infer Element>
        ? Evaluate<Row, Element>[]
        : Recipe extends Item<infer Container, infer Key>
          ? ItemOf<Evaluate<Row, Container>, Key>
          : Recipe extends Exploded<infer Input, infer Padding, boolean>
            ? ElementOf<Exclude<Evaluate<Row, Input>, null | undefined>> | Padding
            : EvaluateMixed<Row, Recipe>;

type EvaluateMixed<Row, Recipe> =
  Recipe extends Either<infer Choices>
    ? Common<Evaluate<Row, Choices>>
    : Recipe extends MapOf<infer Key, infer Value>
      ? Map<Exclude<Evaluate<Row, Key>, null>, Evaluate<Row, Value>>
      : Recipe extends MapPart<infer Input, infer Part>
        ? PartOf<NonNullable<Evaluate<Row, Input>>>[Part]
        : EvaluateStruct<Row, Recipe>;

type PartOf<Type> =
  Type extends ReadonlyMap<infer Key, infer Value> ? { key: Key; value: Value } : { key: unknown; value: unknown };

/**
 * What values of these types are once they are cast to one. For flat values that is one of the types, except that a
 * decimal and a string meet as a double. Nested values meet part by part, which the compiler does not follow.
 */
export type Common<Type> =
  false extends HoldsAll<Exclude<Extract<Type, object>, Date | Uint8Array | Decimal>>
    ? unknown
    : [Extract<Type, Decimal>] extends [never]
      ? Type
      : string extends Type
        ? unknown
        : Type;

/** For each member of a union, whether it takes all the others. */
type HoldsAll<Member, All = Member> = Member extends unknown ? ([All] extends [Member] ? true : false) : never;

type EvaluateStruct<Row, Recipe> =
  Recipe extends StructOf<infer Fields extends [string, unknown]>
    ? string extends Fields[0]
      ? Record<string, unknown>
      : { [One in Fields as One[0]]: Evaluate<Row, One[1]> }
    : Recipe extends WithField<infer Struct, infer Path, infer Value>
      ? FieldSet<Evaluate<Row, Struct>, Path, Evaluate<Row, Value>>
      : Recipe extends WithoutFields<infer Struct, infer Paths>
        ? FieldsDropped<Evaluate<Row, Struct>, Paths>
        : Recipe extends TextLike<infer Input>
          ? TextOf<NonNullable<Evaluate<Row, Input>>>
          : unknown;

type TextOf<Type> = {} extends Type
  ? unknown
  : Type extends Uint8Array
    ? Uint8Array | string
    : Type extends readonly unknown[]
      ? unknown[]
      : string;

/** What a struct's operation gives for anything but a struct with a known name to change. */
type UnlessStruct<Type, Path, Result> = unknown extends Type
  ? unknown
  : Type extends null | undefined
    ? null
    : Type extends string | number | boolean | readonly unknown[] | ReadonlyMap<unknown, unknown> | Date
      ? Mistake<"withField and dropFields need a struct">
      : string extends Path
        ? Record<string, unknown>
        : Result;

type FieldSet<Type, Path, Value> = Type extends unknown
  ? UnlessStruct<
      Type,
      Path,
      {
        [Name in keyof Type | (Split<Path>[0] & string)]: Split<Path> extends [Name, infer Rest]
          ? FieldSet<Type[Name & keyof Type], Rest, Value>
          : Split<Path> extends [Name]
            ? Value
            : Type[Name & keyof Type];
      }
    >
  : never;

type PathsUnder<Paths, Name> = Paths extends unknown ? (Split<Paths> extends [Name, infer Rest] ? Rest : never) : never;

type FieldsDropped<Type, Paths> = Type extends unknown
  ? UnlessStruct<
      Type,
      Paths,
      {
        [Name in keyof Type as [Name] extends Split<Paths> ? never : Name]: [PathsUnder<Paths, Name>] extends [never]
          ? Type[Name]
          : FieldsDropped<Type[Name], PathsUnder<Paths, Name>>;
      }
    >
  : never;

type NullOf<Type> = null extends Type ? null : undefined extends Type ? null : never;

type NumberOf<Type> = [Type] extends [number]
  ? number
  : [Type] extends [Decimal]
    ? Decimal
    : [Type] extends [number | Decimal]
      ? number | Decimal
      : [Type] extends [number | bigint]
        ? Type
        : unknown;

type ItemOf<Container, Key> = Container extends null
  ? null
  : Container extends readonly (infer Element)[]
    ? Key extends number
      ? Element
      : unknown
    : Container extends ReadonlyMap<unknown, infer Entry>
      ? Entry | null
      : Key extends keyof Container
        ? Container[Key]
        : unknown;

export type ElementOf<Container> = unknown extends Container
  ? unknown
  : Container extends readonly (infer Element)[]
    ? Element
    : Container extends ReadonlyMap<unknown, unknown>
      ? unknown
      : Mistake<"explode needs an array or a map">;
