import { SparkError, unsupported } from "../../../errors.js";
import type { CallSite } from "../definition.js";
import { literalAt, nullOnFailure, rememberLast } from "../steps.js";
import { nextCodePoint } from "../string/code-points.js";
import { type JavaRegex, translateJavaRegex } from "./translate.js";

/** Compiles a user's Java regular expression. `user` is the function that an error names. */
export function compileRegex(pattern: string, user: string): JavaRegex {
  try {
    return translateJavaRegex(pattern);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const reason = error.message.replace(/^Invalid regular expression: .*: /s, "");
    const detail = `\`${user}\` cannot use the regular expression '${pattern}': ${reason}.`;
    throw new SparkError("INVALID_PARAMETER_VALUE.PATTERN", detail);
  }
}

/** The compiler for one call site. */
export function regexCompiler(user: string): (pattern: string) => JavaRegex {
  return rememberLast((pattern: string) => compileRegex(pattern, user));
}

/** Whether the second argument is a literal pattern that compiles. */
export function hasValidPattern(site: CallSite): boolean {
  const pattern = literalAt(site, 1);
  return typeof pattern === "string" && nullOnFailure(() => translatedSource(pattern))() !== null;
}

function translatedSource(pattern: string): string {
  return compileRegex(pattern, "").regex.source;
}

export function firstMatch({ regex }: JavaRegex, text: string, from = 0): RegExpExecArray | null {
  regex.lastIndex = from;
  return regex.exec(text);
}

/** The match after `previous`, as Java's `Matcher.find` gives it. */
export function nextMatch(compiled: JavaRegex, text: string, previous: RegExpExecArray): RegExpExecArray | null {
  const end = previous.index + previous[0].length;
  return firstMatch(compiled, text, previous[0] === "" ? nextCodePoint(text, end) : end);
}

/** The text of one of Java's groups, which is empty if the group took no part. */
export function groupText(
  { groups, forgetful }: JavaRegex,
  match: RegExpExecArray,
  group: number,
  user: string,
): string {
  if (forgetful.has(group) && match[groups[group]] === undefined) {
    throw unsupported(`Reading group ${group} in \`${user}\`, when the last round of a repetition skipped it,`);
  }
  if (group >= 0 && group < groups.length) return match[groups[group]] ?? "";
  const detail = `\`${user}\` was asked for group ${group}, but the pattern has groups 0 to ${groups.length - 1}.`;
  throw new SparkError("INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX", detail);
}
