import { type Position, unsupported } from "../../../errors.js";
import type { SortTerm, Term } from "../../plan/unresolved-expr.js";
import type { CommonTable, Relation, SetRelation } from "../../plan/unresolved-relation.js";
import type { Reader } from "../dialect.js";
import { int } from "../terms/build.js";
import { valuesIn } from "../terms/operands.js";
import { sortTerms } from "../terms/windows.js";
import { namesIn, type Piece, Run, syntaxError } from "../text/piece.js";
import { sorted } from "./ordering.js";
import { select } from "./select.js";

const OPERATIONS: Readonly<Record<string, SetRelation["operation"]>> = {
  UNION: "union",
  INTERSECT: "intersect",
  EXCEPT: "except",
};
const LIMITS = ["LIMIT", "OFFSET", "FETCH"];
const BLOCK_ENDS = [...Object.keys(OPERATIONS), "ORDER", ...LIMITS];
const LARGEST_LIMIT = 2 ** 31 - 1;

interface Step {
  readonly operation: SetRelation["operation"];
  readonly all: boolean;
  readonly block: readonly Piece[];
}

export function startsQuery([first]: readonly Piece[]): boolean {
  return ["SELECT", "WITH", "VALUES", "("].includes(first.key);
}

/**
 * A query is cut at its set operators before node-sql-parser sees it. The library gives them no precedence, takes
 * `t EXCEPT (…)` for a join, and hands the last ORDER BY to the last SELECT.
 */
export function query(reader: Reader, pieces: readonly Piece[], around: Position): Relation {
  const run = new Run(pieces, around);
  const at = run.here;
  if (!run.accept("WITH")) return limited(reader, run, ordered(reader, run));
  const recursive = run.accept("RECURSIVE");
  const definitions = [commonTable(reader, run)];
  while (run.accept(",")) definitions.push(commonTable(reader, run));
  return { kind: "with", recursive, definitions, input: limited(reader, run, ordered(reader, run)), at };
}

function commonTable(reader: Reader, run: Run): CommonTable {
  const name = run.name();
  const columns = run.sees("(") ? namesIn(run.group()) : undefined;
  run.expect("AS");
  if (!run.accept("MATERIALIZED")) run.accept("NOT", "MATERIALIZED");
  const { inner, at } = run.group();
  return { name, columns, query: reader.query(inner, at) };
}

function ordered(reader: Reader, run: Run): Relation {
  const at = run.here;
  const first = run.until(...BLOCK_ENDS);
  const steps: Step[] = [];
  for (let key = run.acceptAny(...Object.keys(OPERATIONS)); key; key = run.acceptAny(...Object.keys(OPERATIONS))) {
    const all = run.acceptAny("ALL", "DISTINCT") === "ALL";
    steps.push({ operation: OPERATIONS[key], all, block: run.until(...BLOCK_ENDS) });
  }
  const order = run.accept("ORDER", "BY") ? sortTerms(reader, run.until(...LIMITS), run.here) : [];
  if (steps.length === 0) return block(reader, first, order, at);
  return sorted(
    combined(block(reader, first, [], at), steps, (pieces) => block(reader, pieces, [], run.here)),
    order,
  );
}

/** INTERSECT binds more tightly than UNION and EXCEPT. */
function combined(first: Relation, steps: readonly Step[], read: (block: readonly Piece[]) => Relation): Relation {
  const terms = [{ operation: "union" as Step["operation"], all: false, relation: first }];
  for (const { operation, all, block: pieces } of steps) {
    const last = terms[terms.length - 1];
    if (operation !== "intersect") terms.push({ operation, all, relation: read(pieces) });
    else last.relation = { kind: "set", operation, all, inputs: [last.relation, read(pieces)] };
  }
  let result = terms[0].relation;
  let inputs: Relation[] = [];
  terms.slice(1).forEach(({ operation, all, relation }, i) => {
    if (i > 0 && operation === "union" && terms[i].operation === "union" && terms[i].all === all) {
      inputs.push(relation);
    } else {
      inputs = [result, relation];
      result = { kind: "set", operation, all, inputs };
    }
  });
  return result;
}

function block(reader: Reader, pieces: readonly Piece[], order: readonly SortTerm[], around: Position): Relation {
  const run = new Run(pieces, around);
  const at = run.here;
  if (run.sees("SELECT")) return select(reader, run, order);
  if (run.sees("(")) {
    const { inner } = run.group();
    run.expectEnd();
    return sorted(reader.query(inner, at), order);
  }
  if (!run.accept("VALUES")) throw syntaxError("SELECT", at);
  if (reader.dialect.name === "mysql") throw unsupported("VALUES in the mysql dialect", at);
  const rows = [valuesIn(reader, run.group())];
  while (run.accept(",")) rows.push(valuesIn(reader, run.group()));
  run.expectEnd();
  const columns = rows[0].map((_, i) => ({ name: `column${i + 1}` }));
  return sorted({ kind: "toColumns", input: { kind: "values", rows, at }, columns }, order);
}

function limited(reader: Reader, run: Run, input: Relation): Relation {
  const at = run.here;
  const count = (...ends: string[]): Term | undefined => {
    const pieces = run.until(...ends, ...LIMITS);
    if (pieces.length === 1 && (pieces[0].key === "ALL" || pieces[0].key === "NULL")) return undefined;
    const isHuge = pieces.length === 1 && pieces[0].kind === "number" && Number(pieces[0].value) > LARGEST_LIMIT;
    // MySQL's way to say "no limit" is a huge one.
    return isHuge && !ends.includes("ROWS") && !run.sees(",") ? undefined : reader.expression(pieces, run.here);
  };
  const counts = new Map<"limit" | "offset", Term | undefined>();
  while (!run.done) {
    if (!counts.has("offset") && run.accept("OFFSET")) {
      counts.set("offset", count("ROW", "ROWS"));
      run.acceptAny("ROW", "ROWS");
    } else if (!counts.has("limit") && run.accept("LIMIT")) {
      counts.set("limit", count(","));
      if (reader.dialect.name === "mysql" && !counts.has("offset") && run.accept(",")) {
        counts.set("offset", counts.get("limit")).set("limit", count());
      }
    } else if (!counts.has("limit") && (run.accept("FETCH", "FIRST") || run.accept("FETCH", "NEXT"))) {
      counts.set("limit", run.sees("ROW") || run.sees("ROWS") ? int(1) : count("ROW", "ROWS"));
      run.acceptAny("ROW", "ROWS");
      if (run.sees("WITH", "TIES")) throw unsupported("WITH TIES", run.here);
      run.expect("ONLY");
    } else {
      run.expectEnd();
    }
  }
  const [limit, offset] = [counts.get("limit"), counts.get("offset")];
  return limit || offset ? { kind: "limit", input, limit, offset, at } : input;
}
