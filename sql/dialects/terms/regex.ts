import { type Position, unsupported } from "../../../errors.js";
import type { Term } from "../../plan/unresolved-expr.js";
import type { DialectName } from "../dialect.js";
import { call, constantText, text } from "./build.js";

/** What the servers read differently from Java: most escapes, `(?`, a bracket or `&&` in a class, and `[]`. */
const FOREIGN = /\\[^dswDSWnrt\W]|\\[<>]|\(\?(?!:)|\[\^?\]|\[[^\]]*(?:\[|&&)/;
const ESCAPE_OR_CLASS_OR_END = /\\[^]|\[(?:\\[^]|[^\]\\])*\]|\$/g;

/** Whether the subject has a match of a pattern, which must keep to the syntax that all three engines share. */
export function regexMatch(subject: Term, pattern: Term, dialect: DialectName, flags: string, at: Position): Term {
  const written = constantText(pattern, "A regular expression", at);
  const foreign = FOREIGN.exec(written.replaceAll("\\\\", "x"));
  if (foreign) throw unsupported(`${foreign[0]} in a regular expression`, pattern.at);
  if (dialect === "mysql") return call("rlike", subject, text(written));
  // In PostgreSQL a dot matches a line break, and `$` does not match before the last one.
  const anchored = written.replace(ESCAPE_OR_CLASS_OR_END, (part) => (part === "$" ? "\\z" : part));
  return call("rlike", subject, text(`(?s${flags})${anchored}`));
}
