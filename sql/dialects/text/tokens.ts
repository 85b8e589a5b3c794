import { type Position, unsupported } from "../../../errors.js";
import type { DialectName } from "../dialect.js";
import { type Piece, syntaxError } from "./piece.js";

const BLANK = { postgresql: /\s+|--[^\r\n]*/y, mysql: /\s+|(?:--(?=\s|$)|#)[^\n]*/y };
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const WORD = /[\p{L}_][\p{L}\p{M}\p{N}_$]*/uy;
const PARAMETER = { postgresql: /\$\d+|:[a-z_]\w*/iy, mysql: /\?|:[a-z_]\w*/iy };
const DOLLAR_QUOTE = /\$(?:[a-z_]\w*)?\$/iy;
const SYMBOL = {
  postgresql: /::|(?:(?!--|\/\*)[-+*/<>=~!@#%^&|`?])+|[^]/uy,
  mysql: /<=>|<>|<=|>=|!=|<<|>>|->>?|&&|\|\||:=|[^]/uy,
};
const CONTROLS: Readonly<Record<string, string>> = { b: "\b", n: "\n", r: "\r", t: "\t" };
const MYSQL_ESCAPES: Readonly<Record<string, string>> = { ...CONTROLS, 0: "\0", Z: "\x1a", "%": "\\%", _: "\\_" };

type Token = Pick<Piece, "kind" | "value"> & { readonly length: number };

function matchAt(pattern: RegExp, { text, start }: Position): string | undefined {
  pattern.lastIndex = start;
  return pattern.exec(text)?.[0];
}

/** The tokens of a text, by the dialect's rules for quotes, escapes and comments. */
export function tokensOf(text: string, dialect: DialectName): Piece[] {
  const tokens: Piece[] = [];
  let questionMarks = 0;
  for (let start = 0; start < text.length; ) {
    const here = { text, start, end: start + 1 };
    const skipped = matchAt(BLANK[dialect], here)?.length ?? commentLength(here, dialect);
    if (skipped > 0) {
      start += skipped;
      continue;
    }
    const { kind, value, length } = tokenAt(here, dialect);
    const key = kind === "word" || kind === "symbol" ? value.replace(/[a-z]+/g, (part) => part.toUpperCase()) : "";
    const numbered = kind === "parameter" && value === "?" ? `$${++questionMarks}` : value;
    tokens.push({ kind, key, value: numbered, inner: [], at: { text, start, end: start + length } });
    start += length;
  }
  return tokens;
}

function commentLength(at: Position, dialect: DialectName): number {
  const { text, start } = at;
  if (!text.startsWith("/*", start)) return 0;
  if (dialect === "mysql" && matchAt(/\/\*M?!/y, at)) throw unsupported("A comment that MySQL runs, /*! … */,", at);
  const marks = dialect === "mysql" ? /\*\//g : /\/\*|\*\//g;
  marks.lastIndex = start + 2;
  for (let depth = 1; depth > 0; ) {
    const mark = marks.exec(text);
    if (!mark) throw syntaxError("*/ to close this comment", at);
    depth += mark[0] === "/*" ? 1 : -1;
  }
  return marks.lastIndex - start;
}

function tokenAt(at: Position, dialect: DialectName): Token {
  const quoted = dialect === "mysql" ? mysqlQuoted(at) : postgresqlQuoted(at);
  if (quoted) return quoted;
  const prefix = matchAt(/(?:[bnx]|u&|_\w+)(?=')|u&(?=")/iy, at);
  if (prefix) throw unsupported(`A literal with the prefix ${prefix}`, at);
  const number = matchAt(NUMBER, at);
  if (number) {
    const rest = matchAt(WORD, { ...at, start: at.start + number.length });
    if (rest) throw unsupported(`The number or name ${number}${rest}`, at);
    return { kind: "number", value: number, length: number.length };
  }
  const word = matchAt(WORD, at);
  if (word) {
    const value = dialect === "mysql" ? word : word.replace(/[A-Z]+/g, (part) => part.toLowerCase());
    return { kind: "word", value, length: word.length };
  }
  const parameter = matchAt(PARAMETER[dialect], at);
  if (parameter) return { kind: "parameter", value: parameter, length: parameter.length };
  let symbol = matchAt(SYMBOL[dialect], at) ?? "";
  // In PostgreSQL, `a*-b` has two operators, but `a%-b` has the one operator `%-`.
  if (!/[~!@#%^&|`?]/.test(symbol)) while (symbol.length > 1 && /[-+]$/.test(symbol)) symbol = symbol.slice(0, -1);
  return { kind: "symbol", value: symbol, length: symbol.length };
}

function mysqlQuoted(at: Position): Token | undefined {
  const quote = at.text[at.start];
  if (quote === "`") return betweenQuotes("name", at);
  if (quote !== "'" && quote !== '"') return undefined;
  return betweenQuotes("string", at, (letter) => MYSQL_ESCAPES[letter] ?? letter);
}

function postgresqlQuoted(at: Position): Token | undefined {
  const { text, start } = at;
  if (text[start] === '"') return betweenQuotes("name", at);
  if (text[start] === "'") return betweenQuotes("string", at);
  if (matchAt(/e'/iy, at)) {
    const token = betweenQuotes("string", { text, start: start + 1, end: start + 2 }, (letter) => {
      if (/[0-7xuU]/.test(letter)) throw unsupported(`The escape \\${letter}`, at);
      return letter === "f" ? "\f" : (CONTROLS[letter] ?? letter);
    });
    return { ...token, length: token.length + 1 };
  }
  const tag = matchAt(DOLLAR_QUOTE, at);
  if (!tag) return undefined;
  const close = text.indexOf(tag, start + tag.length);
  if (close < 0) throw syntaxError(`${tag} to close this string`, at);
  return { kind: "string", value: text.slice(start + tag.length, close), length: close + tag.length - start };
}

/** A doubled quote stands for itself. With `escaped`, a backslash changes the letter after it. */
function betweenQuotes(kind: "name" | "string", at: Position, escaped?: (letter: string) => string): Token {
  const { text, start } = at;
  const quote = text[start];
  let value = "";
  for (let i = start + 1; i < text.length; i++) {
    if (escaped && text[i] === "\\") value += escaped(text.charAt(++i));
    else if (text[i] !== quote) value += text[i];
    else if (text[i + 1] === quote) value += text[i++];
    else return { kind, value, length: i + 1 - start };
  }
  throw syntaxError("this quote to be closed", at);
}
