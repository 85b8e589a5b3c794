import { type Position, SparkError } from "../../../errors.js";

/** A token, or all that stands in a pair of parentheses or between CASE and END. */
export interface Piece {
  /** A `name` is never a keyword: it is quoted, or it stands after AS or beside a dot. */
  readonly kind: "word" | "name" | "string" | "number" | "parameter" | "symbol" | "group";
  /** A word in upper case, a symbol, or what opens a group. Empty for the others. */
  readonly key: string;
  /** The text without quotes and escapes, in the case that the dialect gives it. */
  readonly value: string;
  readonly inner: readonly Piece[];
  readonly at: Position;
}

export function isName(piece: Piece | undefined): boolean {
  return piece?.kind === "word" || piece?.kind === "name";
}

export function spanOf(first: { readonly at: Position }, last: { readonly at: Position }): Position {
  return { text: first.at.text, start: first.at.start, end: last.at.end };
}

export function textAt({ text, start, end }: Position): string {
  return text.slice(start, end);
}

export function syntaxError(expected: string, at: Position): SparkError {
  const detail = `Syntax error at or near '${textAt(at).slice(0, 40)}': expected ${expected}.`;
  return new SparkError("PARSE_SYNTAX_ERROR", detail, { at });
}

/** The stretches between commas. There are none in no pieces. */
export function commaSeparated(pieces: readonly Piece[]): Piece[][] {
  const parts: Piece[][] = pieces.length > 0 ? [[]] : [];
  for (const piece of pieces) {
    if (piece.key === ",") parts.push([]);
    else parts[parts.length - 1].push(piece);
  }
  return parts;
}

/** A place in a list of pieces, which only moves forward. */
export class Run {
  private index = 0;

  constructor(
    private readonly pieces: readonly Piece[],
    private readonly around: Position,
  ) {}

  get done(): boolean {
    return this.index >= this.pieces.length;
  }

  /** The next piece's position, or the nearest there is. */
  get here(): Position {
    return (this.peek() ?? this.pieces.at(-1))?.at ?? this.around;
  }

  peek(ahead = 0): Piece | undefined {
    return this.pieces[this.index + ahead];
  }

  next(expected = "more"): Piece {
    if (this.done) throw syntaxError(`${expected} after it`, this.here);
    return this.pieces[this.index++];
  }

  sees(...keys: string[]): boolean {
    return keys.every((key, ahead) => this.peek(ahead)?.key === key);
  }

  accept(...keys: string[]): boolean {
    if (!this.sees(...keys)) return false;
    this.index += keys.length;
    return true;
  }

  acceptAny(...keys: string[]): string | undefined {
    return keys.find((key) => this.accept(key));
  }

  expect(...keys: string[]): void {
    if (!this.accept(...keys)) throw syntaxError(keys.join(" "), this.here);
  }

  expectEnd(): void {
    if (!this.done) throw syntaxError("nothing more", this.here);
  }

  name(): string {
    if (!isName(this.peek())) throw syntaxError("a name", this.here);
    return this.next().value;
  }

  /** A pair of parentheses. */
  group(): Piece {
    if (!this.sees("(")) throw syntaxError("'('", this.here);
    return this.next();
  }

  /** Takes the pieces before the first of these keys, or all that are left. */
  until(...keys: string[]): Piece[] {
    return this.taking(() => {
      while (!this.done && !keys.includes(this.pieces[this.index].key)) this.index++;
    });
  }

  /** The pieces that `advance` moves over. */
  taking(advance: () => void): Piece[] {
    const start = this.index;
    advance();
    return this.pieces.slice(start, this.index);
  }
}

/** The names of `(a, b)`. */
export function namesIn({ inner, at }: Piece): string[] {
  const run = new Run(inner, at);
  const names = [run.name()];
  while (run.accept(",")) names.push(run.name());
  run.expectEnd();
  return names;
}
