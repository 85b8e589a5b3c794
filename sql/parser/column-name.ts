import { SparkError } from "../../errors.js";
import type { Term } from "../plan/unresolved-expr.js";

const PART = /`((?:[^`]|``)*)`|[^.`]+/y;

/** What `F.col` takes. Dots separate parts, backticks quote one, a last `*` is a star, and all else is text. */
export function parseColumnName(text: string): Term {
  if (text === "*") return { kind: "star", target: [] };
  if (text.endsWith(".*")) return { kind: "star", target: nameParts(text.slice(0, -2)) };
  return { kind: "name", parts: nameParts(text) };
}

function nameParts(text: string): string[] {
  if (!/[.`]/.test(text)) return [text];
  const parts: string[] = [];
  PART.lastIndex = 0;
  for (let match = PART.exec(text); match; match = PART.exec(text)) {
    parts.push(match[1]?.replaceAll("``", "`") ?? match[0]);
    if (PART.lastIndex === text.length) return parts;
    if (text[PART.lastIndex++] !== ".") break;
  }
  throw new SparkError(
    "INVALID_ATTRIBUTE_NAME_SYNTAX",
    `${JSON.stringify(text)} is not a column name. Put backticks around a name that has dots, and double any backtick in it.`,
  );
}
