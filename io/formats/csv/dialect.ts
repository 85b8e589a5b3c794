import { BACKSLASH, QUOTE } from "../../text/ascii.js";
import type { Options } from "../format.js";
import { choiceOption, flagOption, invalidOption, textOption } from "../records/options.js";

/** Stands for a character that a dialect does without. */
export const NONE = -1;

/** The separators that are detected. */
export const SEPARATORS: readonly string[] = [",", ";", "\t", "|"];

/** How a file marks its fields, as plain data. */
export interface Dialect {
  readonly separator: string;
  readonly quote: number;
  /** Makes a quote, or itself, text inside quotes. A doubled quote always is. */
  readonly escape: number;
  readonly comment: number;
  readonly trimsLeading: boolean;
  readonly trimsTrailing: boolean;
  /** One space after each separator belongs to the separator. */
  readonly spaced: boolean;
  /** A record may end in one more field than there are columns, if that is empty. */
  readonly hasSpareField: boolean;
  /** A blank line is a record of one null, and not nothing. */
  readonly keepsBlankLines: boolean;
}

export function dialectOf(options: Options): Dialect {
  choiceOption(options, "unescapedQuoteHandling", ["STOP_AT_DELIMITER"], "STOP_AT_DELIMITER");
  const separator = givenSeparator(options) ?? ",";
  const quote = characterOption(options, "quote") ?? QUOTE;
  if (
    separator === "" ||
    /[\r\n]/.test(separator) ||
    (quote !== NONE && separator.includes(String.fromCharCode(quote)))
  ) {
    throw invalidOption("sep", separator, "at least one character, and neither a line end nor the quote");
  }
  const escape = characterOption(options, "escape") ?? NONE;
  return {
    separator,
    quote,
    escape: escape === quote ? NONE : escape,
    comment: characterOption(options, "comment") ?? NONE,
    trimsLeading: flagOption(options, "ignoreLeadingWhiteSpace", false),
    trimsTrailing: flagOption(options, "ignoreTrailingWhiteSpace", false),
    spaced: false,
    hasSpareField: false,
    keepsBlankLines: false,
  };
}

/** As in Spark, a tab may be spelled with a backslash and a `t`. */
export function givenSeparator(options: Options): string | undefined {
  return (options.sep ?? options.delimiter)?.replace(/\\(t|\\|u[0-9a-f]{4})/gi, (_, code: string) => {
    if (code === "t") return "\t";
    return String.fromCharCode(code.length === 1 ? BACKSLASH : Number.parseInt(code.slice(1), 16));
  });
}

function characterOption(options: Options, name: string): number | undefined {
  const value = textOption(options, name);
  if (value === undefined) return undefined;
  if (value === "" || value === "\0") return NONE;
  if (value.length > 1 || value.charCodeAt(0) > 0x7f) throw invalidOption(name, value, "one ASCII character");
  return value.charCodeAt(0);
}
