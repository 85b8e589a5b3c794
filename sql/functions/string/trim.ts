import { STRING } from "../../types/data-type.js";
import { type Documented, macro, type ScalarFunction, scalar } from "../definition.js";
import { expectArity } from "../type-rules.js";
import { nextCodePoint } from "./code-points.js";

const SPACE = 32;

interface Ends {
  readonly left: boolean;
  readonly right: boolean;
}

function trimmed(text: string, unwanted: string, { left, right }: Ends): string {
  let start = 0;
  let end = text.length;
  while (left && start < end && unwanted.includes(text.slice(start, nextCodePoint(text, start)))) {
    start = nextCodePoint(text, start);
  }
  while (right && end > start) {
    const last = end >= 2 && nextCodePoint(text, end - 2) === end ? end - 2 : end - 1;
    if (!unwanted.includes(text.slice(last, end))) break;
    end = last;
  }
  return text.slice(start, end);
}

/** With two arguments, SQL has the characters first. */
function trimming(ends: Ends, documented: Documented): ScalarFunction {
  return scalar({
    ...documented,
    reversedArguments: true,
    signature: [[STRING, STRING], STRING],
    optional: 1,
    neverFails: true,
    evaluate: (first, second?: string) =>
      second === undefined ? trimmed(first, " ", ends) : trimmed(second, first, ends),
    sliceBytes({ args }, range) {
      if (args.length > 1) return undefined;
      return (bytes, start, end) => {
        let [from, to] = [start, end];
        while (ends.left && from < to && bytes[from] === SPACE) from++;
        while (ends.right && to > from && bytes[to - 1] === SPACE) to--;
        range[0] = from;
        range[1] = to;
      };
    },
  });
}

const BOTH: Ends = { left: true, right: true };
const LEFT: Ends = { left: true, right: false };
const RIGHT: Ends = { left: false, right: true };

export const trim = trimming(BOTH, {
  summary: "A string without the spaces, or the given characters, at both ends.",
  example: ["trim(BOTH '*-' FROM '*-a-b-*')", "a-b"],
});

export const ltrim = trimming(LEFT, {
  summary: "A string without the spaces, or the given characters, at its start.",
  example: ["ltrim('0', '00470')", "470"],
});

export const rtrim = trimming(RIGHT, {
  summary: "A string without the spaces, or the given characters, at its end.",
  example: ["rtrim('flint  ') || '!'", "flint!"],
});

export const btrim = macro({
  summary: "As `trim`, with the characters to remove after the string.",
  expand(args, context) {
    expectArity(args, context, 1, 2);
    return context.call("trim", [...args].reverse());
  },
  resultHint: "text",
  example: ["btrim('==title==', '=')", "title"],
});
