import { parseExpression } from "../../sql/parser/parse.js";
import type { Relation, SetRelation } from "../../sql/plan/unresolved-relation.js";
import { termsOf } from "../../sql/plan/unresolved-tree.js";
import { subqueriesIn } from "../session/views.js";
import type {
  AnyColumn,
  Check,
  CheckAll,
  CheckEach,
  CheckName,
  Each,
  NameOf,
  RecipeOf,
  Selector,
  Selectors,
} from "../typing/argument.js";
import type { At, Row } from "../typing/path.js";
import type { Bound, Evaluate } from "../typing/recipe.js";
import type {
  Dropped,
  Joined,
  JoinKind,
  JoinOn,
  Merged,
  Renamed,
  Selected,
  WithColumn,
  WithColumns,
} from "../typing/row.js";
import { checkCount, checkText, invalidArgument, listed, namesIn } from "./arguments.js";
import { Column } from "./column.js";
import { FrameStorage } from "./frame-storage.js";
import { type Aggregates, GroupedData } from "./grouped-data.js";
import {
  joined,
  limited,
  repartitioned,
  type SampleArguments,
  type SortOptions,
  sampled,
  sorted,
} from "./relations.js";
import { columnTerm, conditionTerm, literalTerm, operandTerm, selectorTerm, unaliased } from "./terms.js";

type SortArguments = readonly (Selector | readonly Selector[] | SortOptions)[];
type PartitionArguments = readonly (number | Selector | readonly Selector[])[];

/**
 * A lazy table whose rows have the type `R`. Methods that read that type take it from `this`, which lets a typed frame
 * pass wherever a plain `DataFrame` is wanted.
 */
export class DataFrame<R = Row> extends FrameStorage<R> {
  /** States the type of the rows. Nothing is checked or converted. */
  as<Stated>(): DataFrame<Stated> {
    return this as DataFrame<unknown> as DataFrame<Stated>;
  }

  /** A column of this very frame, which tells the two sides of a join apart. */
  col<T, const Path extends string>(
    this: DataFrame<T>,
    name: Check<T, Path>,
  ): Column<never, Bound<Path, At<T, Path>>, Path extends `${string}*` ? string : NameOf<Path>> {
    const term = selectorTerm(checkText("A column's name", name));
    return new Column(term.kind === "name" || term.kind === "star" ? { ...term, frame: this.relation } : term);
  }

  select<T, const Given extends Selectors>(
    this: DataFrame<T>,
    ...columns: CheckAll<T, Given>
  ): DataFrame<Selected<T, Each<Given>>> {
    return this.derive({ kind: "select", input: this.relation, items: listed(columns).map(selectorTerm) });
  }

  /** `select` with each column as SQL text. */
  selectExpr<Stated = Row>(...expressions: (string | readonly string[])[]): DataFrame<Stated> {
    const items = namesIn("An expression", expressions).map((text) => parseExpression(text));
    return this.derive({ kind: "select", input: this.relation, items });
  }

  /** Keeps the rows for which a column, or SQL text, is true. */
  filter<T, Given extends Selector>(
    this: DataFrame<T>,
    condition: Given extends string ? Given : Check<T, Given>,
  ): DataFrame<T> {
    return this.derive({ kind: "filter", input: this.relation, condition: unaliased(conditionTerm(condition)) });
  }

  /** The same as `filter`. */
  where<T, Given extends Selector>(
    this: DataFrame<T>,
    condition: Given extends string ? Given : Check<T, Given>,
  ): DataFrame<T> {
    return this.filter<T, Given>(condition);
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn<T, Name extends string, Given extends AnyColumn>(
    this: DataFrame<T>,
    name: Name,
    column: Check<T, Given>,
  ): DataFrame<WithColumn<T, Name, Evaluate<T, RecipeOf<Given>>>> {
    return this.withEntries([[name, column]]);
  }

  withColumns<T, Given extends Record<string, AnyColumn>>(
    this: DataFrame<T>,
    columns: CheckEach<T, Given>,
  ): DataFrame<WithColumns<T, Given>> {
    return this.withEntries(Object.entries(columns));
  }

  withColumnRenamed<T, Old extends string, New extends string>(
    this: DataFrame<T>,
    existing: CheckName<T, Old>,
    name: New,
  ): DataFrame<Renamed<T, Record<Old, New>>> {
    return this.renamed([[existing, name]]);
  }

  withColumnsRenamed<T, const Names extends Record<string, string>>(
    this: DataFrame<T>,
    names: Names,
  ): DataFrame<Renamed<T, Names>> {
    return this.renamed(Object.entries(names));
  }

  /** Removes columns. A string is a whole name, and one that the frame lacks is ignored. */
  drop<T, const Given extends readonly Selector[]>(
    this: DataFrame<T>,
    ...columns: { [I in keyof Given]: Given[I] extends string ? CheckName<T, Given[I]> : Given[I] }
  ): DataFrame<Dropped<T, Given[number]>> {
    const targets = listed(columns).map((one) => (typeof one === "string" ? one : selectorTerm(one)));
    return this.derive({ kind: "drop", input: this.relation, columns: targets });
  }

  /** Renames every column, by position. */
  toDF<const Names extends readonly string[]>(...names: Names): DataFrame<Record<Names[number], unknown>> {
    const columns = namesIn("A column's name", names).map((name) => ({ name }));
    return this.derive({ kind: "toColumns", input: this.relation, columns });
  }

  /** Names the frame, so that `F.col("name.column")` finds its columns. The compiler then takes any name. */
  alias(name: string): DataFrame<R & Row> {
    return this.derive({ kind: "alias", input: this.relation, name: checkText("An alias", name) });
  }

  groupBy<T, const Keys extends Selectors>(this: DataFrame<T>, ...keys: CheckAll<T, Keys>): GroupedData<T, Each<Keys>> {
    return new GroupedData(this, listed(keys), "terms");
  }

  /** Groups by each leading part of the keys. */
  rollup<T, const Keys extends Selectors>(
    this: DataFrame<T>,
    ...keys: CheckAll<T, Keys>
  ): GroupedData<{ [Name in keyof T]: T[Name] | null }, Each<Keys>> {
    return new GroupedData(this, listed(keys), "rollup");
  }

  /** Groups by each subset of the keys. */
  cube<T, const Keys extends Selectors>(
    this: DataFrame<T>,
    ...keys: CheckAll<T, Keys>
  ): GroupedData<{ [Name in keyof T]: T[Name] | null }, Each<Keys>> {
    return new GroupedData(this, listed(keys), "cube");
  }

  /** Aggregates all rows into one. */
  agg<T, const Given extends Aggregates>(
    this: DataFrame<T>,
    ...columns: CheckAll<T, Given>
  ): DataFrame<Selected<T, Each<Given>>>;
  agg(functionByColumn: Readonly<Record<string, string>>): DataFrame;
  agg(...given: readonly unknown[]): DataFrame<unknown> {
    return new GroupedData(this, [], "terms").agg(...(given as Column[]));
  }

  /** Joins on columns that both sides have, which then appear once, or on a condition. */
  join<T, Other, const On extends Selector = never, Kind extends JoinKind = "inner">(
    this: DataFrame<T>,
    other: DataFrame<Other>,
    on?: JoinOn<T, Other, On> | readonly JoinOn<T, Other, On>[] | null,
    how?: Kind,
  ): DataFrame<Joined<T, Other, Extract<On, string>, Kind>> {
    return this.derive(joined(this.relation, this.relationOf(other), on, how ?? "inner"));
  }

  crossJoin<T, Other>(this: DataFrame<T>, other: DataFrame<Other>): DataFrame<Joined<T, Other, never, "cross">> {
    return this.derive(joined(this.relation, this.relationOf(other), undefined, "cross"));
  }

  /** The rows of both frames, duplicates too. Columns are matched by position. */
  union(other: DataFrame<unknown>): DataFrame<R> {
    return this.combined(other, { operation: "union", all: true });
  }

  /** The same as `union`. */
  unionAll(other: DataFrame<unknown>): DataFrame<R> {
    return this.union(other);
  }

  /** `union` with columns matched by name. */
  unionByName<T, Other>(
    this: DataFrame<T>,
    other: DataFrame<Other>,
    options?: boolean | { readonly allowMissingColumns?: boolean },
  ): DataFrame<Merged<T, Other>> {
    const allowMissingColumns = (typeof options === "object" ? options.allowMissingColumns : options) === true;
    return this.combined(other, { operation: "union", all: true, byName: { allowMissingColumns } });
  }

  intersect(other: DataFrame<unknown>): DataFrame<R> {
    return this.combined(other, { operation: "intersect", all: false });
  }

  intersectAll(other: DataFrame<unknown>): DataFrame<R> {
    return this.combined(other, { operation: "intersect", all: true });
  }

  /** The distinct rows that the other frame lacks. */
  subtract(other: DataFrame<unknown>): DataFrame<R> {
    return this.combined(other, { operation: "except", all: false });
  }

  exceptAll(other: DataFrame<unknown>): DataFrame<R> {
    return this.combined(other, { operation: "except", all: true });
  }

  distinct(): DataFrame<R> {
    return this.derive({ kind: "distinct", input: this.relation });
  }

  /** Keeps one row for each value of these columns, or of all columns. */
  dropDuplicates<T, Name extends string = never>(
    this: DataFrame<T>,
    ...subset: (CheckName<T, Name> | readonly CheckName<T, Name>[])[]
  ): DataFrame<T> {
    if (subset[0] === undefined) return this.distinct();
    return this.derive({ kind: "distinct", input: this.relation, on: namesIn("A column's name", subset) });
  }

  orderBy<T, const Keys extends SortArguments>(this: DataFrame<T>, ...keys: CheckAll<T, Keys>): DataFrame<T> {
    return this.derive(sorted(this.relation, keys, true));
  }

  /** The same as `orderBy`. */
  sort<T, const Keys extends SortArguments>(this: DataFrame<T>, ...keys: CheckAll<T, Keys>): DataFrame<T> {
    return this.derive(sorted(this.relation, keys, true));
  }

  sortWithinPartitions<T, const Keys extends SortArguments>(
    this: DataFrame<T>,
    ...keys: CheckAll<T, Keys>
  ): DataFrame<T> {
    return this.derive(sorted(this.relation, keys, false));
  }

  limit(count: number): DataFrame<R> {
    return this.derive(limited(this.relation, count));
  }

  /** Skips the first rows. */
  offset(count: number): DataFrame<R> {
    return this.derive({ kind: "limit", input: this.relation, offset: literalTerm(checkCount("The offset", count)) });
  }

  /** About `fraction` of the rows, drawn at random. */
  sample(...given: SampleArguments): DataFrame<R> {
    return this.derive(sampled(this.relation, given));
  }

  /** Shuffles the rows into a number of partitions, by the hash of columns if any are given. */
  repartition<T, const Given extends PartitionArguments>(
    this: DataFrame<T>,
    ...given: CheckAll<T, Given>
  ): DataFrame<T> {
    return this.derive(repartitioned(this.relation, given, "hash"));
  }

  repartitionByRange<T, const Given extends PartitionArguments>(
    this: DataFrame<T>,
    ...given: CheckAll<T, Given>
  ): DataFrame<T> {
    return this.derive(repartitioned(this.relation, given, "range"));
  }

  /** Merges partitions without a shuffle. */
  coalesce(numPartitions: number): DataFrame<R> {
    const count = checkCount("The number of partitions", numPartitions, 1);
    return this.derive({ kind: "repartition", input: this.relation, count, by: { kind: "coalesce" } });
  }

  hint(name: string, ...parameters: (string | number | AnyColumn)[]): DataFrame<R> {
    const args = parameters.map((one) => (typeof one === "string" ? selectorTerm(one) : operandTerm(one)));
    return this.derive({
      kind: "hint",
      input: this.relation,
      name: checkText("A hint's name", name).toLowerCase(),
      args,
    });
  }

  /** Calls a function on this frame, so that a step of your own fits in a chain. */
  transform<T, Args extends unknown[], Out>(
    this: DataFrame<T>,
    step: (frame: DataFrame<T>, ...args: Args) => Out,
    ...args: Args
  ): Out {
    return step(this, ...args);
  }

  /** @internal The frame of a node over this one. A subquery in SQL text gets the views of this moment. */
  derive<Derived>(relation: Relation): DataFrame<Derived> {
    const namesViews = subqueriesIn(termsOf(relation)).length > 0;
    const { sparkSession: session } = this;
    return new DataFrame(session, namesViews ? session.state.views.close(relation) : relation, this.command);
  }

  /** @internal */
  private relationOf(other: DataFrame<unknown>): Relation {
    if (other instanceof DataFrame) return other.relation;
    throw invalidArgument("The other frame", "a DataFrame", other);
  }

  /** @internal */
  private combined<Derived>(other: DataFrame<unknown>, how: Omit<SetRelation, "kind" | "inputs">): DataFrame<Derived> {
    return this.derive({ kind: "set", inputs: [this.relation, this.relationOf(other)], ...how });
  }

  /** @internal */
  private withEntries<Derived>(entries: readonly (readonly [string, unknown])[]): DataFrame<Derived> {
    const columns = entries.map(([name, column]) => ({
      name: checkText("A column's name", name),
      value: unaliased(columnTerm(column, `The value of \`${name}\``)),
    }));
    return this.derive({ kind: "withColumns", input: this.relation, columns });
  }

  /** @internal */
  private renamed<Derived>(renames: readonly (readonly [string, string])[]): DataFrame<Derived> {
    namesIn("A column's name", renames);
    return this.derive({ kind: "rename", input: this.relation, renames });
  }
}
