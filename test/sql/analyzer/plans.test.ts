import { describe, expect, it } from "vitest";
import { analyze } from "../../../sql/analyzer/analyze.js";
import { needsOf } from "../../../sql/analyzer/needs.js";
import { parseExpression } from "../../../sql/parser/parse.js";
import { columnsIn } from "../../../sql/plan/expr-tree.js";
import { exprsOf, outputOf } from "../../../sql/plan/plan-tree.js";
import type { Term } from "../../../sql/plan/unresolved-expr.js";
import type { Relation } from "../../../sql/plan/unresolved-relation.js";
import { CONTEXT, nodes, outcomeOf, planOf, query, sales, stores, table } from "./session.js";

const times = <Item>(count: number, make: (i: number) => Item) => Array.from({ length: count }, (_, i) => make(i));
const col = (frame: Relation, name: string): Term => ({ kind: "name", parts: [name], frame });
const equal = (a: Term, b: Term): Term => ({ kind: "call", name: "=", args: [a, b] });
const select = (input: Relation, ...items: Term[]): Relation => ({ kind: "select", input, items });
const where = (input: Relation, text: string): Relation => ({
  kind: "filter",
  input,
  condition: parseExpression(text),
});
const join = (left: Relation, right: Relation, condition: Term): Relation => ({
  kind: "join",
  type: "inner",
  left,
  right,
  condition,
});
const union = (...inputs: Relation[]): Relation => ({ kind: "set", operation: "union", all: true, inputs });
const withColumn = (input: Relation, name: string, text: string): Relation => ({
  kind: "withColumns",
  input,
  columns: [{ name, value: parseExpression(text) }],
});
const nullable = (text: string) => outputOf(planOf(text)).map((column) => column.nullable);

describe("nullability", () => {
  it("follows the padded side of an outer join into expressions", () => {
    expect(nullable("SELECT a.id + 1, b.id + 1 FROM range(2) a LEFT JOIN range(2) b ON a.id = b.id")).toEqual([
      false,
      true,
    ]);
  });

  it("follows the keys that grouping sets blank out", () => {
    expect(nullable("SELECT (id IS NULL) = true, count(*) FROM range(2) GROUP BY ROLLUP (id IS NULL)")).toEqual([
      true,
      false,
    ]);
  });

  it("follows a generator that keeps empty rows", () => {
    expect(nullable("SELECT i FROM stores, LATERAL posexplode(tags) t(i, tag)")).toEqual([false]);
    expect(nullable("SELECT i FROM stores LEFT JOIN LATERAL posexplode(tags) t(i, tag)")).toEqual([true]);
  });
});

describe("the plan's shape", () => {
  it("computes an aggregate once for SELECT, HAVING and ORDER BY", () => {
    const plan = planOf(
      "SELECT sum(amount) FROM sales GROUP BY store HAVING sum(amount) > 0 ORDER BY sum(amount), max(day)",
    );
    expect(nodes(plan, "aggregate")[0].aggregates.map(({ value }) => value.name)).toEqual(["sum", "max"]);
  });

  it("prefers a grouped column to an alias in HAVING, and the alias in ORDER BY", () => {
    const plan = planOf("SELECT max(price) AS amount FROM sales GROUP BY amount HAVING amount > 0 ORDER BY amount");
    expect(columnsIn(nodes(plan, "filter")[0].condition)[0].type.kind).toBe("int");
    expect(nodes(plan, "sort")[0].order[0].value.type.kind).toBe("decimal");
  });

  it("has one window node for each specification", () => {
    const plan = planOf(`SELECT rank() OVER w, sum(amount) OVER (ORDER BY day ROWS 1 PRECEDING), count(*) OVER ()
      FROM sales WINDOW w AS (ORDER BY day)`);
    expect(nodes(plan, "window").map(({ calls }) => calls.length)).toEqual([1, 2]);
  });

  it("subtracts a following offset from a descending key", () => {
    const plan = planOf(
      "SELECT count(*) OVER (ORDER BY amount DESC RANGE BETWEEN 1 PRECEDING AND 2 FOLLOWING) FROM sales",
    );
    const [{ value }] = nodes(plan, "window")[0].calls;
    expect(value).toMatchObject({ from: { boundary: { name: "add" } }, to: { boundary: { name: "subtract" } } });
  });

  it("numbers grouping sets by the keys that they leave out", () => {
    const [expand] = nodes(
      planOf("SELECT count(*) FROM sales GROUP BY store, day GROUPING SETS (day, store, ())"),
      "expand",
    );
    expect(expand.projections.map((row) => row.at(-1))).toMatchObject([{ value: 2 }, { value: 1 }, { value: 3 }]);
  });

  it("runs a lateral generator without a join", () => {
    expect(nodes(planOf("SELECT * FROM stores JOIN LATERAL explode(tags) t(tag) ON tag = store"), "join")).toEqual([]);
  });

  it("gives each use of a common table expression the same random values", () => {
    const plan = planOf("WITH t AS (SELECT rand() AS r) SELECT * FROM t a, t b");
    const [{ left, right }] = nodes(plan, "join");
    expect(exprsOf(left)).toEqual(exprsOf(right));
    expect(exprsOf(left)).toMatchObject([{ kind: "call" }]);
  });

  it("casts the condition of HAVING to a boolean", () => {
    const [{ condition }] = nodes(planOf("SELECT 1 FROM sales HAVING count(*)"), "filter");
    expect(condition).toMatchObject({ kind: "cast", type: { kind: "boolean" } });
  });

  it("hands a hint to the join of the table that it names", () => {
    const plan = planOf("SELECT /*+ BROADCAST(s) */ * FROM sales s JOIN stores USING (store)");
    expect(nodes(plan, "join")[0].hint).toEqual({ strategy: "broadcast", side: "left" });
  });
});

describe("a frame's own column", () => {
  const large = where(sales, "amount > 9");

  it("is told apart when a frame is joined with one that derives from it", () => {
    const [{ condition, left, right }] = nodes(
      planOf(join(sales, large, equal(col(sales, "day"), col(large, "day")))),
      "join",
    );
    expect(condition).toMatchObject({ left: outputOf(left)[1], right: outputOf(right)[1] });
  });

  it("is refused when a frame is joined with itself", () => {
    expect(outcomeOf(join(sales, sales, equal(col(sales, "day"), col(sales, "day"))))).toBe(
      "[AMBIGUOUS_COLUMN_REFERENCE]",
    );
  });

  it("is refused once it is replaced, or on another frame", () => {
    const refusal = "[CANNOT_RESOLVE_DATAFRAME_COLUMN]";
    expect(outcomeOf(select(withColumn(sales, "amount", "1"), col(sales, "amount")))).toBe(refusal);
    expect(outcomeOf(select(stores, col(sales, "store")))).toBe(refusal);
  });

  it("picks the side to drop", () => {
    const input = join(sales, stores, equal(col(sales, "store"), col(stores, "store")));
    const names = outputOf(planOf({ kind: "drop", input, columns: [col(sales, "store"), "tags"] })).map(
      ({ name }) => name,
    );
    expect(names).toEqual(["day", "amount", "price", "store", "place"]);
  });
});

describe("DataFrame steps", () => {
  it("filter on a column that a select dropped", () => {
    expect(outcomeOf(where(select(sales, parseExpression("store")), "amount > 1"))).toBe("store:string");
  });

  it("replace a column where it stands, also with a generator", () => {
    expect(outcomeOf(withColumn(table("a ARRAY<INT>, b INT"), "A", "explode(a)"))).toBe("A:int,b:int");
  });

  it("select the columns whose whole name matches a pattern", () => {
    expect(outcomeOf(select(sales, { kind: "star", target: [], pattern: "D.*|sto|price" }))).toBe(
      "day:date,price:decimal(6,2)",
    );
  });

  it("unite by name", () => {
    const inputs = [table("a INT, b STRING"), table("c DATE, A BIGINT")];
    const byName = (allowMissingColumns: boolean): Relation => ({
      kind: "set",
      operation: "union",
      all: true,
      inputs,
      byName: { allowMissingColumns },
    });
    expect(outcomeOf(byName(true))).toBe("a:bigint,b:string,c:date");
    expect(outcomeOf(byName(false))).toBe("[UNRESOLVED_COLUMN_AMONG_FIELD_NAMES]");
  });

  it("line up the fields of structs in a union by name", () => {
    const inputs = [table("s STRUCT<a: INT, b: STRING>"), table("s STRUCT<c: DATE, a: INT>")];
    const united: Relation = {
      kind: "set",
      operation: "union",
      all: true,
      inputs,
      byName: { allowMissingColumns: true },
    };
    expect(outcomeOf(united)).toBe("s:struct<a:int,b:string,c:date>");
  });

  it("keep the order of columns when dropping duplicates", () => {
    expect(outcomeOf({ kind: "distinct", input: table("a INT, b DATE"), on: ["b"] })).toBe("a:int,b:date");
  });
});

describe("the surroundings", () => {
  it("bind parameters and views, and hide an enclosing WITH", () => {
    const closed = (text: string, views: [string, Relation][] = []): Relation => ({
      kind: "closed",
      input: query(text),
      views: new Map(views),
      parameters: new Map([["n", parseExpression("2L")]]),
    });
    const view = closed("SELECT day FROM sales");
    const outer = closed("WITH sales AS (SELECT 1) SELECT *, :n AS n FROM V", [
      ["v", view],
      ["unread", stores],
    ]);
    expect(outcomeOf(outer)).toBe("day:date,n:bigint");
    expect(needsOf(outer, CONTEXT)).toEqual([sales]);
    expect(outcomeOf(closed("SELECT :other"))).toBe("[UNBOUND_SQL_PARAMETER]");
  });

  it("can make names case-sensitive", () => {
    expect(outcomeOf("SELECT Store FROM sales", { caseSensitive: true })).toBe("[UNRESOLVED_COLUMN.WITH_SUGGESTION]");
  });

  it("show the nearest name and the place of a mistake", () => {
    expect(() => planOf("SELECT sum(amonut) FROM sales")).toThrow(/Did you mean `amount`\?.*\n.*\n {13}\^{6}$/);
  });
});

describe("large queries", () => {
  it("go thousands of steps deep", () => {
    const chain = times(5000, (i) => i).reduce((frame) => withColumn(frame, "amount", "amount + amount"), sales);
    expect(nodes(analyze(chain, CONTEXT), "project")).toHaveLength(5000);
  });

  it("unite frames in one node", () => {
    const all = times(2000, () => sales).reduce((left, right) => union(left, right));
    expect(nodes(planOf(all), "union").map(({ inputs }) => inputs.length)).toEqual([2000]);
  });

  it("sum thousands of columns", () => {
    const names = times(5000, (i) => `c${i}`);
    const wide = table(names.map((name) => `${name} INT`).join());
    expect(outcomeOf(select(wide, parseExpression(`max(${names.join(" + ")}) AS total`)))).toBe("total:int");
  });

  it("are refused when they double without end", () => {
    const doubled = times(40, (i) => i).reduce((frame) => union(frame, frame), table("a INT"));
    expect(() => planOf(doubled)).toThrow(/limit/);
  });
});
