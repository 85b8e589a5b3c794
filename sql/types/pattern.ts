import { fitsInt64 } from "./exact.js";
import { formatterOf } from "./pattern/format.js";
import { type ParsedDatetime, parserOf } from "./pattern/parse.js";
import { tokensOf } from "./pattern/tokens.js";
import type { Exact } from "./value.js";
import type { Zone } from "./zone.js";

export type { ParsedDatetime } from "./pattern/parse.js";

/** A pattern in Spark's datetime pattern language, such as `yyyy-MM-dd HH:mm`. */
export interface Pattern {
  /**
   * Writes a wall-clock time. For a TIMESTAMP use `formatInstant`, which knows the offset of an hour that came twice.
   */
  readonly format: (localMicros: Exact, zone?: Zone) => string;
  readonly formatInstant: (micros: Exact, zone: Zone) => string;
  /** The whole text must match, or the result is `undefined`. */
  readonly parse: (text: string) => ParsedDatetime | undefined;
  /** As `parse`, for a TIMESTAMP: the time is in `zone` unless the text names another. */
  readonly parseInstant: (text: string, zone: Zone) => Exact | undefined;
}

/**
 * Throws for a bad pattern. One with a letter that is only for formatting throws at the first parse, or here with
 * `parsing`.
 */
export function compilePattern(pattern: string, { parsing = false }: { readonly parsing?: boolean } = {}): Pattern {
  const format = formatterOf(tokensOf(pattern, parsing));
  let parser: Pattern["parse"] | undefined;
  const parse: Pattern["parse"] = (text): ParsedDatetime | undefined => {
    parser ??= parserOf(tokensOf(pattern, true));
    return parser(text);
  };
  return {
    format: (localMicros, zone) => format(localMicros, zone, zone?.offsetSeconds(zone.toInstant(localMicros)) ?? 0),
    formatInstant: (micros, zone) => format(zone.toLocal(micros), zone, zone.offsetSeconds(micros)),
    parse,
    parseInstant(text, zone) {
      const parsed = parse(text);
      if (!parsed) return undefined;
      const micros = (parsed.zone ?? zone).toInstant(parsed.localMicros);
      return fitsInt64(micros) ? micros : undefined;
    },
  };
}
