import { SparkError } from "../../../errors.js";
import { BOOLEAN, STRING } from "../../types/data-type.js";
import { type CallSite, macro, scalar } from "../definition.js";
import { literalSource } from "../regex/characters.js";
import { literalAt, rememberLast } from "../steps.js";
import { applySignature, expectArity } from "../type-rules.js";
import { segmentMatcher, utf8Of } from "./byte-search.js";

/** What lies between two `%`: characters, and `null` for each `_`. */
type Segment = (string | null)[];

function parseLike(pattern: string, escapeCharacter: string): Segment[] | SparkError {
  const segments: Segment[] = [[]];
  let escaped = false;
  for (const character of pattern) {
    const segment = segments[segments.length - 1];
    if (escaped) {
      if (character !== "%" && character !== "_" && character !== escapeCharacter) {
        const detail = `In the pattern '${pattern}', only %, _ and itself may follow the escape character, not '${character}'.`;
        return new SparkError("INVALID_FORMAT.ESC_IN_THE_MIDDLE", detail);
      }
      segment.push(character);
      escaped = false;
    } else if (character === escapeCharacter) escaped = true;
    else if (character === "%") segments.push([]);
    else segment.push(character === "_" ? null : character);
  }
  if (!escaped) return segments;
  return new SparkError("INVALID_FORMAT.ESC_AT_THE_END", `The pattern '${pattern}' ends with the escape character.`);
}

/** Each segment has a fixed length, so its leftmost match is the best one and nothing is ever tried again. */
function textMatcher(segments: readonly Segment[]): (text: string) => boolean {
  const searches = segments.map((segment, i) => {
    const source = segment.map((part) => (part === null ? "[^]" : literalSource(part))).join("");
    return new RegExp(i === segments.length - 1 ? `${source}$` : source, i === 0 ? "uy" : "ug");
  });
  return (text) => {
    let at = 0;
    for (const search of searches) {
      search.lastIndex = at;
      if (!search.test(text)) return false;
      at = search.lastIndex;
    }
    return true;
  };
}

function escapeOf(site: CallSite): string {
  return (literalAt(site, 2) ?? "\\") as string;
}

function literalSegments(site: CallSite): Segment[] | undefined {
  const pattern = literalAt(site, 1);
  const segments = typeof pattern === "string" ? parseLike(pattern, escapeOf(site)) : undefined;
  return segments instanceof SparkError ? undefined : segments;
}

export const like = scalar({
  summary: "Whether a string matches a pattern in which `%` is any text and `_` any one character.",
  signature(args, context) {
    const escapeCharacter = literalAt({ args }, 2);
    if (args.length === 3 && (typeof escapeCharacter !== "string" || [...escapeCharacter].length !== 1)) {
      throw new SparkError("INVALID_ESCAPE_CHAR", "The escape must be a string of one character.", { at: context.at });
    }
    return applySignature({ signature: [[STRING, STRING, STRING], BOOLEAN], optional: 1 }, args, context);
  },
  constants: [2],
  neverFails: (site) => literalSegments(site) !== undefined,
  prepare(site) {
    const matcherOf = rememberLast((pattern: string) => {
      const segments = parseLike(pattern, escapeOf(site));
      if (segments instanceof SparkError) throw segments;
      return textMatcher(segments);
    });
    return (text: string, pattern: string) => matcherOf(pattern)(text);
  },
  onBytes(site) {
    const segments = literalSegments(site);
    if (!segments || segments.some((segment) => segment.includes(null))) return undefined;
    return segmentMatcher(segments.map((segment) => utf8Of(segment.join(""))));
  },
  resultHint: "boolean",
  example: ["'flintstone' LIKE 'fl_nt%e'", "true"],
});

export const ilike = macro({
  summary: "As `like`, in any case.",
  expand(args, context) {
    expectArity(args, context, 2, 3);
    const lowered = args.map((arg, i) => (i < 2 ? context.call("lower", [arg]) : arg));
    return context.call("like", lowered);
  },
  resultHint: "boolean",
  example: ["'Flint' ILIKE 'fL%'", "true"],
});
