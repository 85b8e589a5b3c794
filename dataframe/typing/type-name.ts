import type { Decimal } from "../../sql/types/user-value.js";
import type { Row } from "./path.js";
import type { FromPairs } from "./row.js";

interface ValueByName {
  boolean: boolean;
  tinyint: number;
  byte: number;
  smallint: number;
  short: number;
  int: number;
  integer: number;
  bigint: number;
  long: number;
  float: number;
  double: number;
  decimal: Decimal;
  numeric: Decimal;
  real: number;
  string: string;
  timestamp_ltz: Date;
  binary: Uint8Array;
  date: string;
  timestamp: Date;
  timestamp_ntz: string;
  interval: string;
  yearMonth: string;
  dayTime: string;
}

type Space = " " | "\n" | "\t";
type Trim<Text> = TrimEnd<TrimStart<Text>>;
type TrimStart<Text> = Text extends `${Space}${infer Rest}` ? TrimStart<Rest> : Text;
type TrimEnd<Text> = Text extends `${infer Rest}${Space}` ? TrimEnd<Rest> : Text;

type IsBalanced<Text> = Text extends `${infer Before}(${string})${infer After}`
  ? IsBalanced<`${Before}${After}`>
  : Text extends `${infer Before}<${infer Inside}>${infer After}`
    ? IsBalanced<`${Before}${Inside}${After}`>
    : Text extends `${string}${"<" | "("}${string}`
      ? false
      : true;

/** The parts between the commas that are outside all brackets. */
type Parts<Text, Open extends string = "", Found extends string[] = []> = Text extends `${infer Head},${infer Rest}`
  ? IsBalanced<`${Open}${Head}`> extends true
    ? Parts<Rest, "", [...Found, `${Open}${Head}`]>
    : Parts<Rest, `${Open}${Head},`, Found>
  : [...Found, `${Open}${Text & string}`];

type FieldValue<Text> = Text extends `${infer Type} ${"NOT NULL" | "not null"}`
  ? ValueNamed<Type>
  : ValueNamed<Text> | null;

/** `name type` or `name: type`. */
type FieldPair<Text> = Text extends `${infer Name}:${infer Type}`
  ? Trim<Name> extends `${string} ${string}`
    ? SpacedPair<Text>
    : [Trim<Name>, FieldValue<Type>]
  : SpacedPair<Text>;
type SpacedPair<Text> = Text extends `${infer Name} ${infer Type}` ? [Name, FieldValue<Type>] : [string, unknown];

type RowOfText<Text> = string extends Text
  ? Row
  : Text extends `${string}${"`" | "'" | '"'}${string}`
    ? Row
    : FromPairs<Extract<FieldPair<Trim<Parts<Text>[number]>>, [string, unknown]>>;

type NestedValue<Kind, Inside> = Kind extends "array"
  ? (ValueNamed<Inside> | null)[]
  : Kind extends "struct"
    ? RowOfText<Inside>
    : Parts<Inside> extends [infer Key, infer Entry]
      ? Map<ValueNamed<Key>, ValueNamed<Entry> | null>
      : unknown;

/** The JavaScript type of the values of a Spark type that is given as text. */
export type ValueNamed<Text> = Text extends keyof ValueByName ? ValueByName[Text] : ValueWritten<Trim<Text>>;

type ValueWritten<Text> = Text extends `${infer Kind}<${infer Inside}>`
  ? NestedValue<Lowercase<Trim<Kind>>, Inside>
  : Lowercase<Text & string> extends infer Name
    ? Name extends keyof ValueByName
      ? ValueByName[Name]
      : Name extends `${"decimal" | "numeric"}(${string}`
        ? Decimal
        : Name extends `${"varchar(" | "char(" | "interval "}${string}`
          ? string
          : unknown
    : never;

/** The same for a DDL string or an object of `types`. */
export type ValueOfType<Type> = Type extends string
  ? ValueNamed<Type>
  : Type extends { readonly "~": infer Value }
    ? Value
    : unknown;

/** The row of a union of `StructField`s. */
export type RowOfFields<Field> = FromPairs<
  Field extends {
    readonly name: infer Name extends string;
    readonly dataType: infer Type;
    readonly nullable: infer Flag;
  }
    ? [Name, ValueOfType<Type> | ([Flag] extends [false] ? never : null)]
    : never
>;

/** The row of a schema: a DDL string or a `types.StructType`. */
export type RowOfSchema<Schema> = Schema extends string
  ? Schema extends `${"struct" | "STRUCT"}<${infer Fields}>`
    ? RowOfText<Fields>
    : RowOfText<Schema>
  : ValueOfType<Schema>;

/** A file can lack any value, whatever its schema says. */
export type RowOfFile<Schema> = AllNullable<RowOfSchema<Schema>>;

type AllNullable<Type> = Type extends string | number | boolean | null | Date | Uint8Array
  ? Type
  : Type extends ReadonlyMap<infer Key, infer Entry>
    ? Map<Key, AllNullable<Entry> | null>
    : Type extends object
      ? { [Name in keyof Type]: AllNullable<Type[Name]> | null }
      : Type;
