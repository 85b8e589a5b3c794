import { SparkError } from "../../../errors.js";
import { INT, STRING } from "../../types/data-type.js";
import { scalar } from "../definition.js";
import { literalAt, rememberLast } from "../steps.js";
import { skipCodePoints } from "../string/code-points.js";
import { expectBuildable } from "../string/size-limit.js";
import { mismatch } from "../type-errors.js";
import { applySignature } from "../type-rules.js";
import { firstMatch, groupText, nextMatch, regexCompiler } from "./compile.js";
import type { JavaRegex } from "./translate.js";

/** Text, and the numbers of groups. */
type Template = readonly (string | number)[];

function templateOf(replacement: string, { groups, names }: JavaRegex): Template {
  const refuse = (problem: string): SparkError =>
    new SparkError(
      "INVALID_REGEXP_REPLACE",
      `The replacement '${replacement}' ${problem}. Write \\$ for a dollar sign and \\\\ for a backslash.`,
    );
  const template: (string | number)[] = [];
  for (const [, text, escaped, name, digits] of replacement.matchAll(/([^\\$]+)|\\([^])|\$\{(\w+)\}|\$(\d+)|[^]/g)) {
    if (name !== undefined) {
      const group = names.get(name);
      if (group === undefined) throw refuse(`names a group, ${name}, that the pattern lacks`);
      template.push(group);
    } else if (digits !== undefined) {
      // A further digit belongs to the number only if there are that many groups.
      let used = 1;
      while (used < digits.length && Number(digits.slice(0, used + 1)) < groups.length) used++;
      const group = Number(digits.slice(0, used));
      if (group >= groups.length) throw refuse(`refers to group ${group}, which the pattern lacks`);
      template.push(group, digits.slice(used));
    } else if ((text ?? escaped) === undefined) throw refuse("has a $ or a \\ with nothing fitting after it");
    else template.push(text ?? escaped);
  }
  return template;
}

export const regexp_replace = scalar({
  summary:
    "Replaces every match of a regular expression, optionally from a position on. `$1` stands for the first group.",
  textArguments: [1, 2],
  signature(args, context) {
    const from = literalAt({ args }, 3);
    if (typeof from === "number" && from < 1) {
      throw mismatch("VALUE_OUT_OF_RANGE", `the position must be at least 1, but it is ${from}`, context);
    }
    return applySignature({ signature: [[STRING, STRING, STRING, INT], STRING], optional: 1 }, args, context);
  },
  constants: [3],
  prepare() {
    const compile = regexCompiler("regexp_replace");
    const templateFor = rememberLast((compiled: JavaRegex) =>
      rememberLast((text: string) => templateOf(text, compiled)),
    );
    return (whole: string, pattern: string, replacement: string, from: number = 1) => {
      const compiled = compile(pattern);
      const offset = skipCodePoints(whole, 0, from - 1);
      if (from > 1 && offset === whole.length) return whole;
      const text = whole.slice(offset);
      let result = whole.slice(0, offset);
      let start = 0;
      for (let match = firstMatch(compiled, text); match; match = nextMatch(compiled, text, match)) {
        result += text.slice(start, match.index);
        for (const part of templateFor(compiled)(replacement)) {
          const piece = typeof part === "string" ? part : groupText(compiled, match, part, "regexp_replace");
          expectBuildable(result.length + piece.length + text.length, "regexp_replace");
          result += piece;
        }
        start = match.index + match[0].length;
      }
      return result + text.slice(start);
    };
  },
  resultHint: "string",
  example: ["regexp_replace('Stone, Flint', '(.+), (.+)', '$2 $1')", "Flint Stone"],
});
