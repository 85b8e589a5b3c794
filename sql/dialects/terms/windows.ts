import { type Position, unsupported } from "../../../errors.js";
import type { BoundTerm, SortTerm, WindowTerm } from "../../plan/unresolved-expr.js";
import type { Reader } from "../dialect.js";
import { commaSeparated, isName, type Piece, Run, syntaxError } from "../text/piece.js";

const FRAME_UNITS = ["ROWS", "RANGE", "GROUPS"];

/** The keys after ORDER BY, with nulls where the dialect puts them. */
export function sortTerms(reader: Reader, pieces: readonly Piece[], at: Position): SortTerm[] {
  if (pieces.length === 0) throw syntaxError("an expression after ORDER BY", at);
  return commaSeparated(pieces).map((part) => {
    const run = new Run(part, at);
    const term = reader.dialect.value(reader.expression(run.until("ASC", "DESC", "NULLS"), at));
    const descending = run.acceptAny("ASC", "DESC") === "DESC";
    let nullsFirst = reader.dialect.nullsAreLeast !== descending;
    if (run.accept("NULLS", "FIRST")) nullsFirst = true;
    else if (run.accept("NULLS", "LAST")) nullsFirst = false;
    run.expectEnd();
    return { term, descending, nullsFirst };
  });
}

/** What follows OVER: a name, or a specification in parentheses. */
export function windowTerm(reader: Reader, piece: Piece): WindowTerm {
  const { inner, at } = piece;
  if (piece.key !== "(") return { name: new Run([piece], at).name(), partitionBy: [], orderBy: [] };
  if (inner.length === 1) return windowTerm(reader, inner[0]);
  const run = new Run(inner, at);
  if (isName(inner[0]) && !["PARTITION", "ORDER", ...FRAME_UNITS].includes(inner[0].key)) {
    throw unsupported("A window that adds to a named one", at);
  }
  const keys = run.accept("PARTITION", "BY") ? commaSeparated(run.until("ORDER", ...FRAME_UNITS)) : [];
  const partitionBy = keys.map((key) => reader.expression(key, at));
  const orderBy = run.accept("ORDER", "BY") ? sortTerms(reader, run.until(...FRAME_UNITS), at) : [];
  const frame = run.done ? undefined : frameOf(reader, run);
  if (run.sees("EXCLUDE")) throw unsupported("EXCLUDE in a window's frame", run.here);
  run.expectEnd();
  return { partitionBy, orderBy, frame };
}

function frameOf(reader: Reader, run: Run): WindowTerm["frame"] {
  if (run.sees("GROUPS")) throw unsupported("A frame of GROUPS", run.here);
  const unit = run.accept("ROWS") ? "rows" : "range";
  if (unit === "range") run.expect("RANGE");
  if (!run.accept("BETWEEN")) return { unit, from: bound(reader, run), to: { kind: "currentRow" } };
  const from = bound(reader, run);
  run.expect("AND");
  return { unit, from, to: bound(reader, run) };
}

function bound(reader: Reader, run: Run): BoundTerm {
  if (run.accept("CURRENT", "ROW")) return { kind: "currentRow" };
  if (run.accept("UNBOUNDED", "PRECEDING")) return { kind: "unboundedPreceding" };
  if (run.accept("UNBOUNDED", "FOLLOWING")) return { kind: "unboundedFollowing" };
  if (run.sees("-")) throw syntaxError("an offset that is not negative", run.here);
  const offset = reader.expression(run.until("PRECEDING", "FOLLOWING"), run.here);
  if (run.accept("PRECEDING")) return { kind: "preceding", offset };
  run.expect("FOLLOWING");
  return { kind: "following", offset };
}
