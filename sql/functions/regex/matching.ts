import { arrayType, BOOLEAN, INT, STRING } from "../../types/data-type.js";
import { scalar } from "../definition.js";
import { codePointCount } from "../string/code-points.js";
import { firstMatch, groupText, hasValidPattern, nextMatch, regexCompiler } from "./compile.js";

export const rlike = scalar({
  summary: "Whether a Java regular expression matches anywhere in a string.",
  aliases: ["regexp", "regexp_like"],
  signature: [[STRING, STRING], BOOLEAN],
  neverFails: hasValidPattern,
  prepare() {
    const compile = regexCompiler("rlike");
    return (text, pattern) => {
      const { regex } = compile(pattern);
      regex.lastIndex = 0;
      return regex.test(text);
    };
  },
  example: ["'gate 42' RLIKE '[0-9]+$'", "true"],
});

export const regexp_extract = scalar({
  summary: "A group (the first by default) of a regular expression's first match, or an empty string.",
  textArguments: [1],
  signature: [[STRING, STRING, INT], STRING],
  optional: 1,
  prepare() {
    const compile = regexCompiler("regexp_extract");
    return (text, pattern, group = 1) => {
      const compiled = compile(pattern);
      const match = firstMatch(compiled, text);
      return match ? groupText(compiled, match, group, "regexp_extract") : "";
    };
  },
  example: ["regexp_extract('gate B42', '([A-Z])([0-9]+)', 2)", "42"],
});

export const regexp_extract_all = scalar({
  summary: "A group (the first by default) of each match of a regular expression.",
  signature: [[STRING, STRING, INT], arrayType(STRING)],
  optional: 1,
  prepare() {
    const compile = regexCompiler("regexp_extract_all");
    return (text, pattern, group = 1) => {
      const compiled = compile(pattern);
      const found: string[] = [];
      for (let match = firstMatch(compiled, text); match; match = nextMatch(compiled, text, match)) {
        found.push(groupText(compiled, match, group, "regexp_extract_all"));
      }
      return found;
    };
  },
  example: ["regexp_extract_all('B42 and C7', '[A-Z]([0-9]+)')", "[42, 7]"],
});

export const regexp_count = scalar({
  summary: "The number of matches of a regular expression.",
  signature: [[STRING, STRING], INT],
  neverFails: hasValidPattern,
  prepare() {
    const compile = regexCompiler("regexp_count");
    return (text, pattern) => {
      const compiled = compile(pattern);
      let count = 0;
      for (let match = firstMatch(compiled, text); match; match = nextMatch(compiled, text, match)) count++;
      return count;
    };
  },
  example: ["regexp_count('B42 and C7', '[0-9]')", "3"],
});

export const regexp_substr = scalar({
  summary: "The first match of a regular expression, or null if there is none or it is empty.",
  signature: [[STRING, STRING], STRING],
  givesNull: true,
  neverFails: hasValidPattern,
  prepare() {
    const compile = regexCompiler("regexp_substr");
    return (text, pattern) => firstMatch(compile(pattern), text)?.[0] || null;
  },
  example: ["regexp_substr('gate B42', '[0-9]+')", "42"],
});

export const regexp_instr = scalar({
  summary: "Where a regular expression first matches, counting from 1, or 0 if it does not.",
  signature: [[STRING, STRING, INT], INT],
  optional: 1,
  neverFails: hasValidPattern,
  prepare() {
    const compile = regexCompiler("regexp_instr");
    return (text, pattern) => {
      const match = firstMatch(compile(pattern), text);
      return match ? codePointCount(text.slice(0, match.index)) + 1 : 0;
    };
  },
  example: ["regexp_instr('gate B42', '[0-9]+')", "7"],
});
