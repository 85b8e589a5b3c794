export interface Token {
  /** `quoted` is a name in backticks. An unclosed quote or comment takes the rest of the text. */
  readonly kind: "word" | "quoted" | "string" | "number" | "symbol" | "unclosedQuote" | "unclosedComment" | "end";
  /** A word in upper case, or a symbol. Empty for the others, so that quoted text is never a keyword. */
  readonly key: string;
  /** The text without its quotes and escapes. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

const BLANK = /\s+|--[^\r\n]*/y;
const NUMBER = /(?:(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?(?:bd|d|f)?|\d+[lsy])(?!\w)/iy;
const WORD = /[\p{L}\p{M}\p{N}_]+/uy;
// `>>` is left as two tokens, because it also closes nested types.
const SYMBOL = /<=>|<>|<=|<<|>=|==|=>|!=|!<|!>|->|::|\|\||\|>|\/\*\+|[^]/uy;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|([01][0-7]{2})|([^]))|''|""/g;
const ESCAPED: Readonly<Record<string, string>> = {
  0: "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
  // These two keep their backslash, for LIKE.
  "%": "\\%",
  _: "\\_",
};

/** Never fails: SET takes any text, so what is wrong is for the parser to say. The last token is `end`. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let inHint = false;
  let offset = 0;
  while (offset < text.length) {
    const blank = matchAt(BLANK, text, offset);
    if (blank) {
      offset += blank.length;
    } else if (text.startsWith("/*", offset) && text[offset + 2] !== "+") {
      const end = commentEnd(text, offset);
      if (end === undefined) tokens.push(unclosed("unclosedComment", text, offset));
      offset = end ?? text.length;
    } else {
      const token: Token = inHint && text.startsWith("*/", offset) ? symbol("*/", offset) : tokenAt(text, offset);
      if (token.key === "/*+" || token.key === "*/") inHint = token.key === "/*+";
      tokens.push(token);
      offset = token.end;
    }
  }
  tokens.push({ kind: "end", key: "", value: "", start: text.length, end: text.length });
  return tokens;
}

function tokenAt(text: string, start: number): Token {
  const first = text[start];
  if (first === "'" || first === '"' || first === "`") return quotedText(text, start);
  if ((first === "r" || first === "R") && (text[start + 1] === "'" || text[start + 1] === '"')) {
    const close = text.indexOf(text[start + 1], start + 2);
    if (close < 0) return unclosed("unclosedQuote", text, start);
    return { kind: "string", key: "", value: text.slice(start + 2, close), start, end: close + 1 };
  }
  const number = matchAt(NUMBER, text, start);
  if (number) return { kind: "number", key: "", value: number, start, end: start + number.length };
  const word = matchAt(WORD, text, start);
  if (word) return { kind: "word", key: word.toUpperCase(), value: word, start, end: start + word.length };
  return symbol(matchAt(SYMBOL, text, start), start);
}

function quotedText(text: string, start: number): Token {
  const quote = text[start];
  for (let i = start + 1; i < text.length; i++) {
    if ((text[i] === "\\" && quote !== "`") || (text[i] === quote && text[i + 1] === quote)) {
      i++;
    } else if (text[i] === quote) {
      const body = text.slice(start + 1, i);
      if (quote === "`") return { kind: "quoted", key: "", value: body.replaceAll("``", "`"), start, end: i + 1 };
      return { kind: "string", key: "", value: unescaped(body, quote), start, end: i + 1 };
    }
  }
  return unclosed("unclosedQuote", text, start);
}

function unescaped(body: string, quote: string): string {
  return body.replace(ESCAPE, (whole, short?: string, long?: string, octal?: string, single?: string) => {
    const hex = short ?? long;
    if (hex) return String.fromCodePoint(parseInt(hex, 16));
    if (octal) return String.fromCharCode(parseInt(octal, 8));
    if (single) return ESCAPED[single] ?? single;
    return whole[0] === quote ? quote : whole;
  });
}

/** Comments nest, but a hint's opening inside one does not count. */
function commentEnd(text: string, start: number): number | undefined {
  let depth = 0;
  for (let i = start; i < text.length; i++) {
    if (text.startsWith("/*", i) && text[i + 2] !== "+") {
      depth++;
      i++;
    } else if (text.startsWith("*/", i)) {
      if (--depth === 0) return i + 2;
      i++;
    }
  }
  return undefined;
}

function symbol(value: string, start: number): Token {
  return { kind: "symbol", key: value, value, start, end: start + value.length };
}

function unclosed(kind: "unclosedQuote" | "unclosedComment", text: string, start: number): Token {
  return { kind, key: "", value: text.slice(start), start, end: text.length };
}

function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.test(text) ? text.slice(offset, pattern.lastIndex) : "";
}
