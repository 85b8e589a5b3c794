import { SparkError } from "../../../errors.js";
import type { DialectName } from "../dialect.js";
import { type Piece, spanOf, syntaxError } from "./piece.js";
import { tokensOf } from "./tokens.js";

/** Lower than the limit for Spark's grammar, because a level takes more of the stack here. */
const NESTING_LIMIT = 128;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", CASE: "END" };
const KEYWORDS_AFTER_AS = new Set(["NOT", "MATERIALIZED"]);

/** The pieces of a text's outermost level. */
export function scan(text: string, dialect: DialectName): Piece[] {
  const tokens = tokensOf(text, dialect).map(settleName);
  const open: { opener: Piece; outer: Piece[] }[] = [];
  let level: Piece[] = [];
  for (const token of tokens) {
    const innermost = open.at(-1);
    if (token.key in CLOSERS) {
      if (open.push({ opener: token, outer: level }) > NESTING_LIMIT) {
        const detail = `The SQL text nests deeper than the limit of ${NESTING_LIMIT} levels. Split it into views or steps.`;
        throw new SparkError("FAILED_TO_PARSE_TOO_COMPLEX", detail, { at: token.at });
      }
      level = [];
    } else if (innermost && token.key === CLOSERS[innermost.opener.key]) {
      const { opener, outer } = innermost;
      outer.push({ ...opener, kind: "group", inner: level, at: spanOf(opener, token) });
      level = outer;
      open.pop();
    } else if (token.key === ")") {
      throw syntaxError(innermost ? "END" : "a '(' before it", token.at);
    } else {
      level.push(token);
    }
  }
  const unclosed = open.at(-1)?.opener;
  if (unclosed) throw syntaxError(`'${CLOSERS[unclosed.key]}' to close it`, unclosed.at);
  return level;
}

function settleName(token: Piece, index: number, tokens: readonly Piece[]): Piece {
  if (token.kind !== "word") return token;
  const before = tokens[index - 1]?.key;
  const isAlias = before === "AS" && !KEYWORDS_AFTER_AS.has(token.key);
  return isAlias || before === "." || tokens[index + 1]?.key === "." ? { ...token, kind: "name", key: "" } : token;
}
