import { SparkError } from "../../errors.js";
import type { DataType } from "../../sql/types/data-type.js";
import type { Options } from "../formats/format.js";

export type Product = "postgresql" | "mysql" | "sqlite";

/** A value as a driver takes or gives it. Whatever a number cannot hold exactly is text. */
export type Cell = null | string | number | bigint | Uint8Array | readonly Cell[];

/** A parsed URL. It is plain data, which goes to tasks, and it holds the password. */
export interface Address {
  readonly product: Product;
  readonly host: string;
  readonly port: number | undefined;
  /** For SQLite, the file. */
  readonly database: string;
  /** The user's options over the URL's parameters, with keys in lower case. */
  readonly options: Options;
  /** Every password that was given, in each form in which a message could repeat it. */
  readonly secrets: readonly string[];
}

export interface Column {
  readonly name: string;
  readonly type: DataType;
  /**
   * How far the database compares its values as we do. With "equality", values that we find equal are equal there,
   * and so may others be, as under a collation. Left out, nothing on the column is pushed down.
   */
  readonly compares?: "order" | "equality" | undefined;
  /** It holds a date and time in no zone, which are taken to be in the session's. */
  readonly isWallClock?: boolean;
  /** It holds a time of day, which is read as a time on 1970-01-01. */
  readonly isTime?: boolean;
  /** Its dates may be `0000-00-00`. */
  readonly hasZeroDates?: boolean;
  /** The SQL that reads it, where that is not its name. */
  readonly selected?: string;
  /** A condition for the rows whose values are of another type than the column's, which no filter may drop. */
  readonly strays?: string;
}

/** SQL in pieces, with values to bind between them. */
export type Condition = readonly (string | { readonly value: Cell; readonly type: DataType })[];

export interface Connection {
  /** The columns of what may follow FROM. */
  describe(from: string): Promise<Column[]>;
  hasTable(table: string): Promise<boolean>;
  /** The rows, a few at a time. After leaving them early, the connection can only be closed. */
  select(sql: string, values: readonly Cell[], fetchRows: number): AsyncIterable<readonly (readonly Cell[])[]>;
  /** With values, the statement is prepared once and kept. */
  execute(sql: string, values?: readonly Cell[]): Promise<void>;
  /** A statement that removes the table's rows, which a rollback undoes. Unasked, it touches no other table. */
  emptying(table: string): Promise<string>;
  /** An open transaction is rolled back. */
  close(): Promise<void>;
}

export interface Dialect {
  readonly product: Product;
  /** Times with a zone are given and taken in UTC. `checkCancelled` is for a connection that must wait its turn. */
  connect(address: Address, access: "read" | "write", checkCancelled: () => void): Promise<Connection>;
  quote(name: string): string;
  /** What the database makes of a name that is not quoted. */
  fold(name: string): string;
  /** The mark of the parameter at this position, from 1. With a type, it is one that a column is compared with. */
  parameter(position: number, compared?: DataType): string;
  /** The type of a new column, or `undefined` if the database has none for it. */
  columnType(type: DataType): string | undefined;
  /** The most values that one INSERT should bind. */
  readonly mostValues: number;
  /** Whether a rollback undoes CREATE TABLE and DROP TABLE. */
  readonly hasTransactionalTables: boolean;
}

export function doubleQuoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function backticked(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

/** The column of this very name, or else the one that differs only in case. */
export function findColumn<Named extends { readonly name: string }>(
  columns: readonly Named[],
  name: string,
  user: string,
): Named {
  const found =
    columns.find((one) => one.name === name) ?? columns.find((one) => one.name.toLowerCase() === name.toLowerCase());
  if (found !== undefined) return found;
  const known = columns.map((one) => `\`${one.name}\``).join(", ");
  throw new SparkError(
    "COLUMN_NOT_DEFINED_IN_TABLE",
    `${user} has the column \`${name}\`, but the table has only ${known}.`,
  );
}
