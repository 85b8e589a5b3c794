import { unsupported } from "../../../errors.js";
import type { Term } from "../../plan/unresolved-expr.js";
import { BOOLEAN, VOID } from "../../types/data-type.js";
import type { Reader } from "../dialect.js";
import { INTERVAL_UNITS, type Unit } from "../library/units.js";
import { commaSeparated, isName, type Piece, Run, syntaxError } from "../text/piece.js";
import { text } from "./build.js";
import { callTerm, translated } from "./calls.js";
import { castTerm, labelled, labelOfQuery } from "./labels.js";
import { numberTerm, parameterTerm } from "./literals.js";

const CONSTANTS: Readonly<Record<string, boolean | null>> = { NULL: null, TRUE: true, FALSE: false };
const BARE_CALL = /^(CURRENT_(DATE|TIME|TIMESTAMP|USER|ROLE|SCHEMA|CATALOG)|LOCALTIME|LOCALTIMESTAMP|SESSION_USER)$/;
const AFTER_QUERY = /^(UNION|INTERSECT|EXCEPT|ORDER|LIMIT|OFFSET|FETCH)$/;

/** Whether a pair of parentheses holds a query, and not an expression or a join that starts with one. */
export function holdsQuery({ key, inner: [first, second] }: Piece): boolean {
  if (key !== "(" || !first) return false;
  if (first.key === "(") return (!second || AFTER_QUERY.test(second.key)) && holdsQuery(first);
  return first.key === "SELECT" || first.key === "WITH" || (first.key === "VALUES" && second?.key === "(");
}

/** The values of `(a, b)`. */
export function valuesIn(reader: Reader, { inner, at }: Piece): Term[] {
  return commaSeparated(inner).map((part) => reader.dialect.value(reader.expression(part, at)));
}

export function operand(reader: Reader, { pieces, at }: Unit): Term {
  const { dialect } = reader;
  const [first, second] = pieces;
  const { kind, key, value } = first;
  if (kind === "number") return numberTerm(value, dialect.name, at);
  if (kind === "string") return { ...text(pieces.map((piece) => piece.value).join("")), at };
  if (kind === "parameter") return parameterTerm(value, at);
  if (kind === "group") return key === "CASE" ? caseTerm(reader, first) : parenthesized(reader, first);
  if (!second && key in CONSTANTS) {
    return { kind: "literal", type: key === "NULL" ? VOID : BOOLEAN, value: CONSTANTS[key], at };
  }
  if (!second && (BARE_CALL.test(key) || (key === "USER" && dialect.name === "postgresql"))) {
    return labelled(reader, translated(reader, key.toLowerCase(), [], {}, at), value);
  }
  if (second && key === "INTERVAL") return labelled(reader, interval(reader, pieces), "interval");
  if (second?.kind === "string") {
    const name = key === "TIMESTAMP" && dialect.name === "mysql" ? "DATETIME" : key;
    return castTerm(reader, text(second.value), { name, sizes: name === "DATETIME" ? [6] : [], at });
  }
  if (key === "EXISTS" && second && pieces.length === 2) {
    const query = reader.query(second.inner, at);
    return labelled(reader, { kind: "subquery", use: "exists", query, operands: [], at }, "exists");
  }
  return pieces.some((piece) => piece.key === "(") ? callTerm(reader, pieces, at) : nameTerm(reader, pieces, at);
}

function nameTerm(reader: Reader, pieces: readonly Piece[], at: Unit["at"]): Term {
  const isStar = pieces.at(-1)?.key === "*";
  const names = pieces.slice(0, isStar ? -1 : undefined).filter(({ key }) => key !== ".");
  const stray = names.find((piece) => !isName(piece));
  if (stray) throw syntaxError("a name", stray.at);
  const parts = names.map(({ value }) => value);
  if (isStar) return { kind: "star", target: parts, at };
  return labelled(reader, { kind: "name", parts, at }, parts[parts.length - 1]);
}

function parenthesized(reader: Reader, group: Piece): Term {
  const { inner, at } = group;
  if (holdsQuery(group)) {
    const query = reader.query(inner, at);
    return labelled(reader, { kind: "subquery", use: "scalar", query, operands: [], at }, labelOfQuery(query));
  }
  if (inner.some(({ key }) => key === ",")) throw unsupported("A row value in this place", at);
  return reader.expression(inner, at);
}

function interval(reader: Reader, [word, ...rest]: readonly Piece[]): Term {
  const last = rest[rest.length - 1].key;
  const unit = rest.length > 1 && INTERVAL_UNITS.includes(last) ? last : undefined;
  if (!unit && reader.dialect.name === "mysql") {
    throw unsupported(`An INTERVAL whose unit is none of ${INTERVAL_UNITS.join(", ")}`, word.at);
  }
  return reader.dialect.interval(reader.expression(unit ? rest.slice(0, -1) : rest, word.at), unit, word.at);
}

function caseTerm(reader: Reader, { inner, at }: Piece): Term {
  const { dialect } = reader;
  const run = new Run(inner, at);
  const part = (): Term => reader.expression(run.until("WHEN", "THEN", "ELSE"), run.here);
  const subject = run.sees("WHEN") ? undefined : dialect.value(part());
  const branches: { when: Term; result: Term }[] = [];
  do {
    run.expect("WHEN");
    const when = subject ? dialect.value(part()) : dialect.condition(part());
    run.expect("THEN");
    branches.push({ when, result: dialect.value(part()) });
  } while (run.sees("WHEN"));
  const otherwise = run.accept("ELSE") ? dialect.value(part()) : undefined;
  run.expectEnd();
  const label = otherwise && reader.labels.get(otherwise);
  return labelled(reader, dialect.choose({ kind: "case", subject, branches, otherwise }, at), label ?? "case");
}
