import { SparkError } from "../../../errors.js";
import { INT, STRING } from "../../types/data-type.js";
import { scalar } from "../definition.js";
import { codePointCount, skipCodePoints } from "./code-points.js";
import { expectBuildable } from "./size-limit.js";

export const char_pad = scalar({
  summary: "A string with spaces added up to a length. A longer one stays whole.",
  signature: [[STRING, INT], STRING],
  evaluate(text: string, length: number) {
    const missing = length - codePointCount(text);
    if (missing <= 0) return text;
    expectBuildable(text.length + missing, "CHAR");
    return text + " ".repeat(missing);
  },
  example: ["concat(char_pad('a', 3), '.')", "a  ."],
});

export const char_check = scalar({
  summary: "A string that must fit a length. Only spaces are cut off.",
  signature: [[STRING, INT], STRING],
  evaluate(text: string, length: number) {
    if (text.length <= length) return text;
    const end = skipCodePoints(text, 0, length);
    if (!/[^ ]/.test(text.slice(end))) return text.slice(0, end);
    const detail = `A string of ${codePointCount(text)} characters does not fit a column of ${length}. Cut it with left(…), or make the column STRING.`;
    throw new SparkError("EXCEED_LIMIT_LENGTH", detail);
  },
  example: ["concat(char_check('a   ', 2), '.')", "a ."],
});
