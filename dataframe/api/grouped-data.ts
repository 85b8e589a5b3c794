import { SparkError } from "../../errors.js";
import type { Term } from "../../sql/plan/unresolved-expr.js";
import type { GroupingElement, Relation } from "../../sql/plan/unresolved-relation.js";
import type { AnyColumn, CheckAll, Each, RecipeOf, Traits } from "../typing/argument.js";
import type { CallName } from "../typing/function.js";
import type { Row } from "../typing/path.js";
import type { Arithmetic, Fixed } from "../typing/recipe.js";
import type { Selected } from "../typing/row.js";
import { checkText, isPlainObject, listed, namesIn } from "./arguments.js";
import type { DataFrame } from "./data-frame.js";
import { COUNT_ROWS } from "./relations.js";
import { call, columnTerm, selectorTerm, unaliased } from "./terms.js";

export type Aggregates = readonly (AnyColumn | readonly AnyColumn[])[];
export type GroupingKind = "terms" | "rollup" | "cube";

type Named<Recipe, Name extends string> = { readonly "~": Traits<never, Recipe, Name> };
type Summary<Name extends string, Path> = Path extends string
  ? Named<
      (Name extends "min" | "max" ? RecipeOf<Path> : Arithmetic<RecipeOf<Path>>) | Fixed<null>,
      CallName<Name, Path>
    >
  : never;
type Summarized<From, Keys, Name extends string, Paths extends readonly string[]> = DataFrame<
  Selected<From, Keys | Summary<Name, Paths[number]>>
>;
type Names = readonly [string, ...string[]] | readonly string[];

/** A frame's rows in groups, waiting for what to compute of each. */
export class GroupedData<From = Row, Keys = string> {
  readonly #frame: DataFrame<unknown>;
  readonly #keys: readonly Term[];
  readonly #kind: GroupingKind;

  /** @internal */
  constructor(frame: DataFrame<unknown>, keys: readonly unknown[], kind: GroupingKind) {
    this.#frame = frame;
    this.#keys = listed(keys).map(selectorTerm);
    this.#kind = kind;
  }

  /** One row for each group: its keys, then these aggregates. An object maps columns to names of functions. */
  agg<const Given extends Aggregates>(...columns: CheckAll<From, Given>): DataFrame<Selected<From, Keys | Each<Given>>>;
  agg(functionByColumn: Readonly<Record<string, string>>): DataFrame;
  agg(...args: never): unknown {
    const given: readonly unknown[] = args;
    const [first] = given;
    if (!isPlainObject(first)) return this.#aggregate(listed(given).map((one) => columnTerm(one, "An aggregate")));
    const calls = Object.entries(first).map(([column, name]) =>
      summary(checkText("An aggregate's name", name), column),
    );
    return this.#aggregate(calls);
  }

  /** The number of rows in each group, as the column `count`. */
  count(): DataFrame<Selected<From, Keys | Named<Fixed<number>, "count">>> {
    return this.#aggregate([COUNT_ROWS]);
  }

  sum<const Paths extends Names>(...columns: CheckAll<From, Paths>): Summarized<From, Keys, "sum", Paths> {
    return this.#summarize("sum", columns);
  }

  avg<const Paths extends Names>(...columns: CheckAll<From, Paths>): Summarized<From, Keys, "avg", Paths> {
    return this.#summarize("avg", columns);
  }

  /** The same as `avg`. */
  mean<const Paths extends Names>(...columns: CheckAll<From, Paths>): Summarized<From, Keys, "avg", Paths> {
    return this.#summarize("avg", columns);
  }

  min<const Paths extends Names>(...columns: CheckAll<From, Paths>): Summarized<From, Keys, "min", Paths> {
    return this.#summarize("min", columns);
  }

  max<const Paths extends Names>(...columns: CheckAll<From, Paths>): Summarized<From, Keys, "max", Paths> {
    return this.#summarize("max", columns);
  }

  #summarize<Result>(name: string, columns: unknown): DataFrame<Result> {
    return this.#aggregate(namesIn("A column's name", columns).map((column) => summary(name, column)));
  }

  #aggregate<Result>(aggregates: readonly Term[]): DataFrame<Result> {
    if (aggregates.length === 0) throw new SparkError("CANNOT_BE_EMPTY", "Name at least one column to aggregate.");
    const terms = this.#keys.map(unaliased);
    const element: GroupingElement =
      this.#kind === "terms" ? { kind: "terms", terms } : { kind: this.#kind, units: terms.map((term) => [term]) };
    const relation: Relation = {
      kind: "select",
      input: this.#frame.relation,
      items: [...this.#keys, ...aggregates],
      grouping: { kind: "by", elements: [element], ordinals: false },
    };
    return this.#frame.derive(relation);
  }
}

function summary(name: string, column: string): Term {
  return call(name.toLowerCase() === "mean" ? "avg" : name, [selectorTerm(column)]);
}
