import { BOOLEAN, INT, STRING } from "../../types/data-type.js";
import { scalar } from "../definition.js";
import { firstMatch, groupText, hasValidPattern, regexCompiler } from "./compile.js";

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
