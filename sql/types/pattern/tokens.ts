import { SparkError } from "../../../errors.js";

export interface LetterToken {
  readonly kind: "letter";
  readonly letter: string;
  readonly count: number;
}

export type Token =
  | LetterToken
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "optional"; readonly tokens: readonly Token[] };

/** How many times each letter may be repeated. */
const COUNTS: Readonly<Record<string, readonly number[] | undefined>> = {
  ...eachOf("GMLEQqz", [1, 2, 3, 4]),
  ...eachOf("dHhKkms", [1, 2]),
  ...eachOf("XxZ", [1, 2, 3, 4, 5]),
  ...eachOf("aF", [1]),
  y: [1, 2, 3, 4, 5, 6],
  D: [1, 2, 3],
  S: [1, 2, 3, 4, 5, 6, 7, 8, 9],
  V: [2],
  O: [1, 4],
};
const WEEK_LETTERS = "YWwuec";
const FORMAT_ONLY_LETTERS = "EFQq";
const WEEK_BASED = "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN";
const PIECES = /'((?:[^']|'')*)('?)|([A-Za-z])\3*|[^]/g;

function eachOf(letters: string, counts: readonly number[]): Record<string, readonly number[]> {
  return Object.fromEntries(letters.split("").map((letter) => [letter, counts]));
}

/** Throws Spark's error for a pattern that it does not take. */
export function tokensOf(pattern: string, parsing: boolean): Token[] {
  const open: Token[][] = [[]];
  for (const [piece, quoted, closing, letter] of pattern.matchAll(PIECES)) {
    const tokens = open[open.length - 1];
    if (letter !== undefined) {
      checkLetter(pattern, letter, piece.length, parsing);
      tokens.push({ kind: "letter", letter, count: piece.length });
    } else if (quoted !== undefined) {
      if (closing === "") throw badPattern(pattern, "a quote is not closed");
      tokens.push({ kind: "text", text: quoted === "" ? "'" : quoted.replaceAll("''", "'") });
    } else if (piece === "[") {
      const inner: Token[] = [];
      tokens.push({ kind: "optional", tokens: inner });
      open.push(inner);
    } else if (piece === "]" && open.length > 1) open.pop();
    else if ("]{}#".includes(piece)) throw badPattern(pattern, `'${piece}' must be in quotes`);
    else tokens.push({ kind: "text", text: piece });
  }
  return open[0];
}

function checkLetter(pattern: string, letter: string, count: number, parsing: boolean): void {
  if (WEEK_LETTERS.includes(letter)) {
    throw badPattern(pattern, `'${letter}' is week-based. Use 'y' for the year, or EXTRACT for weeks`, WEEK_BASED);
  }
  const counts = COUNTS[letter];
  if (!counts) throw badPattern(pattern, `'${letter}' is no pattern letter. Put text in single quotes`);
  if (parsing && FORMAT_ONLY_LETTERS.includes(letter)) throw badPattern(pattern, `'${letter}' is only for formatting`);
  if (!counts.includes(count)) {
    throw badPattern(pattern, `'${letter}' cannot stand ${count} times in a row, only ${counts.join(" or ")}`);
  }
}

/** Spark has a condition of its own for the patterns that its version 2 took. */
function badPattern(
  pattern: string,
  reason: string,
  otherwise = "INVALID_DATETIME_PATTERN.WITH_SUGGESTION",
): SparkError {
  const unquoted = pattern.replace(/'[^']*'/g, "");
  const onceValid = !/[^GyMdkHmsSEDFwWahKzZYuXL\W\d_]|X{4}|'/.test(unquoted);
  const condition = onceValid ? "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION" : otherwise;
  return new SparkError(condition, `'${pattern}' is not a valid datetime pattern: ${reason}.`);
}

export function hasLetter(tokens: readonly Token[], letters: string): boolean {
  return tokens.some((token) => {
    if (token.kind === "optional") return hasLetter(token.tokens, letters);
    return token.kind === "letter" && letters.includes(token.letter);
  });
}
