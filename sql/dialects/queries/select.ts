import { type Position, unsupported } from "../../../errors.js";
import type { SortTerm, Term } from "../../plan/unresolved-expr.js";
import type { Relation, SelectRelation } from "../../plan/unresolved-relation.js";
import { BIGINT } from "../../types/data-type.js";
import type { Reader } from "../dialect.js";
import { Level } from "../library/level.js";
import { type Unit, unitsOf } from "../library/units.js";
import { textOf } from "../terms/build.js";
import { termOf } from "../terms/operators.js";
import { valuesIn } from "../terms/operands.js";
import { windowTerm } from "../terms/windows.js";
import { commaSeparated, isName, type Piece, Run, spanOf, syntaxError, textAt } from "../text/piece.js";
import { from } from "./from.js";
import { grouping } from "./grouping.js";
import { distinctOn, orderedSelect } from "./ordering.js";

/** One SELECT, with the ORDER BY that belongs to it. */
export function select(reader: Reader, run: Run, order: readonly SortTerm[]): Relation {
  const { dialect } = reader;
  const word = run.next();
  const distinct = run.acceptAny("DISTINCT", "ALL") === "DISTINCT";
  const keys = distinct && run.accept("ON") ? valuesIn(reader, run.group()) : undefined;
  const body = run.until("WINDOW", "WITH");
  const rollup = dialect.name === "mysql" && run.accept("WITH", "ROLLUP");
  const pieces = [word, ...body, ...run.until("WINDOW")];
  const windows = run.accept("WINDOW") ? namedWindows(reader, run.until(), word.at) : undefined;

  const level = new Level(unitsOf(pieces, dialect, word.at), dialect.name);
  const tree = level.node(level.tree, "type", "columns", "from", "where", "groupby", "having");
  const condition = (node: unknown): Term => dialect.condition(termOf(reader, level.stretch(node)));
  const items = level.list(tree.columns).map((column) => item(reader, level, column));
  const source: Relation = tree.from ? from(reader, level, tree.from) : { kind: "oneRow" };
  const groups = tree.groupby ? level.list(level.node(tree.groupby, "columns").columns) : undefined;
  if (rollup && !groups) throw syntaxError("GROUP BY before WITH ROLLUP", word.at);
  const stretches = groups?.map((node) => level.stretch(node));
  const relation: SelectRelation & Relation = {
    kind: "select",
    input: tree.where ? { kind: "filter", input: source, condition: condition(tree.where) } : source,
    items,
    grouping: stretches && grouping(reader, stretches, rollup),
    having: tree.having ? condition(tree.having) : undefined,
    windows,
    at: word.at,
  };
  level.expectAllRead();
  return keys ? distinctOn(relation, keys, order) : orderedSelect(relation, distinct, order);
}

function namedWindows(reader: Reader, pieces: readonly Piece[], at: Position): SelectRelation["windows"] {
  return commaSeparated(pieces).map((part) => {
    const run = new Run(part, at);
    const name = run.name();
    run.expect("AS");
    const window = windowTerm(reader, run.group());
    run.expectEnd();
    return { name, window };
  });
}

function item(reader: Reader, level: Level, column: unknown): Term {
  const { expr, as } = level.node(column, "type", "expr", "as");
  const units = level.stretch(expr);
  const term = termOf(reader, units);
  const alias = as ? aliasOf(reader, level.units[level.indexOf(as)]) : undefined;
  if (alias === undefined && (term.kind === "name" || term.kind === "star")) return term;
  const at = spanOf(units[0], units[units.length - 1]);
  const label = reader.dialect.name === "mysql" ? (textOf(term) ?? textAt(at)) : reader.labels.get(term);
  // MySQL's arithmetic gives 64 bits, so the literal that starts a recursive counter must have them too.
  const widens = reader.dialect.name === "mysql" && term.kind === "literal" && term.type.kind === "int";
  const input = widens ? { ...term, type: BIGINT } : reader.dialect.value(term);
  return { kind: "alias", input, names: [alias ?? label ?? "?column?"], at };
}

function aliasOf({ dialect }: Reader, { pieces, at }: Unit): string {
  const [{ kind, value }] = pieces;
  if (kind === "string" && dialect.name === "postgresql") throw unsupported("A literal of this type", at);
  if (pieces.length > 1 || !(isName(pieces[0]) || kind === "string")) throw syntaxError("a comma or an alias", at);
  return value;
}
