import { STRING } from "../../types/data-type.js";
import { scalar } from "../definition.js";
import { literalAt, rememberLast } from "../steps.js";
import { argumentName, mismatch, unexpectedType } from "../type-errors.js";
import { expectArity } from "../type-rules.js";
import { expectBuildable } from "./size-limit.js";

export const replace = scalar({
  summary: "Replaces every occurrence of a part of a string, by default with nothing.",
  signature: [[STRING, STRING, STRING], STRING],
  optional: 1,
  evaluate(text, part, replacement = "") {
    if (part === "") return text;
    let result = "";
    let start = 0;
    for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, start)) {
      expectBuildable(result.length + replacement.length + text.length - start, "replace");
      result += text.slice(start, at) + replacement;
      start = at + part.length;
    }
    return result + text.slice(start);
  },
  example: ["replace('1,250,000', ',', ' ')", "1 250 000"],
});

function translationOf(from: string, to: string): Map<string, string> {
  const targets = [...to];
  const translation = new Map<string, string>();
  for (const [i, character] of [...from].entries()) {
    // Spark marks a removal with the character 0, so that cannot be a target.
    if (!translation.has(character)) translation.set(character, targets[i] === "\0" ? "" : (targets[i] ?? ""));
  }
  return translation;
}

export const translate = scalar({
  summary:
    "Replaces each character of one list by the one in the same place of another, or removes it if there is none.",
  textArguments: [1, 2],
  signature: [[STRING, STRING, STRING], STRING],
  neverFails: true,
  prepare() {
    const translationFor = rememberLast((from: string) => rememberLast((to: string) => translationOf(from, to)));
    return (text, from, to) => {
      const translation = translationFor(from)(to);
      let result = "";
      for (const character of text) result += translation.get(character) ?? character;
      return result;
    };
  },
  example: ["translate('flint-stone', 'io-', '10')", "fl1ntst0ne"],
});

type Cover = string | null;

export const mask = scalar({
  summary:
    "Hides upper-case letters, lower-case letters, digits and other characters, each behind a character; null keeps them.",
  signature(args, context) {
    expectArity(args, context, 1, 5);
    for (const [i, { type }] of args.entries()) {
      if (type.kind !== "string" && type.kind !== "void") throw unexpectedType(args, i, "STRING", context);
      const cover = literalAt({ args }, i);
      if (i > 0 && typeof cover === "string" && [...cover].length !== 1) {
        throw mismatch("INPUT_SIZE_NOT_ONE", `${argumentName(i)} must be one character`, context);
      }
    }
    return { parameters: args.map(() => STRING), returns: STRING, nullable: true };
  },
  constants: [1, 2, 3, 4],
  takesNulls: true,
  givesNull: true,
  neverFails: true,
  evaluate: (text: string | null, upper: Cover = "X", lower: Cover = "x", digit: Cover = "n", other: Cover = null) =>
    text?.replace(/(\p{Lu})|(\p{Ll})|(\p{Nd})|[^]/gu, (character, isUpper, isLower, isDigit) => {
      // Spark covers each half of a surrogate pair.
      if (character.length > 1) return other?.repeat(2) ?? character;
      if (isUpper || isLower) return (isUpper ? upper : lower) ?? character;
      return (isDigit ? digit : other) ?? character;
    }) ?? null,
  resultHint: "string?",
  example: ["mask('Gate B-42')", "Xxxx X-nn"],
});

export const quote = scalar({
  summary: "A string in single quotes, with a backslash before each one inside it.",
  signature: [[STRING], STRING],
  neverFails: true,
  evaluate: (text) => `'${text.replaceAll("'", "\\'")}'`,
  example: ['quote("o\'clock")', "'o\\'clock'"],
});
