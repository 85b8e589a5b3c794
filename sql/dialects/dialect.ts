import type { Position } from "../../errors.js";
import type { CallTerm, CaseTerm, Term } from "../plan/unresolved-expr.js";
import type { Relation } from "../plan/unresolved-relation.js";
import type { Piece } from "./text/piece.js";

export type DialectName = "postgresql" | "mysql";

/** What stands around a call's arguments. */
export type Clauses = Pick<CallTerm, "distinct" | "filter" | "withinGroup" | "over">;

export interface Translation {
  readonly least: number;
  readonly most: number;
  /** It is an aggregate or a window function. */
  readonly takesClauses?: boolean;
  readonly build: (args: readonly Term[], clauses: Clauses, at: Position) => Term;
}

export interface InfixOperator {
  /** A higher power binds more tightly. */
  readonly power: number;
  /** AND and OR are kept flat, so they are named and not built pair by pair. */
  readonly build: "and" | "or" | ((left: Term, right: Term, at: Position) => Term);
}

export interface PrefixOperator {
  readonly power: number;
  readonly build: (operand: Term) => Term;
}

/** A type as a cast names it: `DOUBLE PRECISION`, or `NUMERIC` with the sizes 10 and 2. */
export interface TypeName {
  readonly name: string;
  readonly sizes: readonly number[];
  readonly at: Position;
}

/** What a dialect's words mean, in terms of Spark's. Whatever it leaves out is refused. */
export interface Dialect {
  readonly name: DialectName;
  readonly infix: ReadonlyMap<string, InfixOperator>;
  readonly prefix: ReadonlyMap<string, PrefixOperator>;
  /** The powers of the operators that have a grammar of their own. */
  readonly powers: Readonly<Record<"is" | "between" | "in" | "like", number>>;
  readonly functions: ReadonlyMap<string, Translation>;
  /** Whether an ascending order starts with the nulls. */
  readonly nullsAreLeast: boolean;
  /** The term where a truth value is wanted. */
  condition(term: Term): Term;
  /** The term where any other value is wanted. */
  value(term: Term): Term;
  choose(written: CaseTerm, at: Position): Term;
  /** `operator` is a comparison or `between`. */
  compare(operator: string, operands: readonly Term[]): Term;
  /** IN with a list. */
  among(input: Term, list: readonly Term[]): Term;
  text(term: Term): Term;
  cast(input: Term, type: TypeName): Term;
  interval(amount: Term, unit: string | undefined, at: Position): Term;
}

/** One query's reading. The parts of the grammar reach each other through it. */
export interface Reader {
  readonly dialect: Dialect;
  /** The names that PostgreSQL gives to columns without an alias. */
  readonly labels: WeakMap<Term, string>;
  isUserFunction(name: string): boolean;
  /** `around` is where an error points if there are no pieces. */
  expression(pieces: readonly Piece[], around: Position): Term;
  query(pieces: readonly Piece[], around: Position): Relation;
}
