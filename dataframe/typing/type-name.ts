import type { Decimal } from "../../sql/types/user-value.js";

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
  string: string;
  binary: Uint8Array;
  date: string;
  timestamp: Date;
  timestamp_ntz: string;
  interval: string;
  yearMonth: string;
  dayTime: string;
}

/** The JavaScript type of the values of a Spark type that is given by its name. */
export type ValueNamed<Name> = Name extends keyof ValueByName
  ? ValueByName[Name]
  : Name extends `decimal(${string}`
    ? Decimal
    : Name extends `array<${infer Element}>`
      ? (ValueNamed<Element> | null)[]
      : unknown;

/** The same for a DDL string or an object of `types`. */
export type ValueOfType<Type> = Type extends string
  ? ValueNamed<Lowercase<Type>>
  : Type extends { readonly "~": infer Value }
    ? Value
    : unknown;
