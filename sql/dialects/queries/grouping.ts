import type { Position } from "../../../errors.js";
import type { Term } from "../../plan/unresolved-expr.js";
import type { Grouping, GroupingElement } from "../../plan/unresolved-relation.js";
import type { Reader } from "../dialect.js";
import type { Unit } from "../library/units.js";
import { holdsQuery, valuesIn } from "../terms/operands.js";
import { commaSeparated, type Piece, Run } from "../text/piece.js";

/** The elements of GROUP BY. `rollup` is MySQL's WITH ROLLUP. */
export function grouping(reader: Reader, stretches: readonly (readonly Unit[])[], rollup: boolean): Grouping {
  const parts = stretches.map((units) => units.flatMap(({ pieces }) => pieces));
  const elements: GroupingElement[] = rollup
    ? [{ kind: "rollup", units: parts.map((part) => keysOf(reader, part, part[0].at)) }]
    : parts.map((part) => element(reader, part, part[0].at));
  return { kind: "by", elements, ordinals: true };
}

function element(reader: Reader, pieces: readonly Piece[], at: Position): GroupingElement {
  const run = new Run(pieces, at);
  const members = (): Piece[][] => {
    const { inner } = run.group();
    run.expectEnd();
    return commaSeparated(inner);
  };
  if (run.accept("GROUPING", "SETS")) return { kind: "sets", sets: members().map((set) => element(reader, set, at)) };
  if (!run.sees("ROLLUP", "(") && !run.sees("CUBE", "(")) return { kind: "terms", terms: keysOf(reader, pieces, at) };
  const kind = run.next().key === "CUBE" ? "cube" : "rollup";
  return { kind, units: members().map((unit) => keysOf(reader, unit, at)) };
}

function keysOf(reader: Reader, pieces: readonly Piece[], at: Position): Term[] {
  const isList = pieces.length === 1 && pieces[0].key === "(" && !holdsQuery(pieces[0]);
  return isList ? valuesIn(reader, pieces[0]) : [reader.dialect.value(reader.expression(pieces, at))];
}
