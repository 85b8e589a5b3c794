import { STRING } from "../../types/data-type.js";
import { scalar } from "../definition.js";

export const upper = scalar({
  summary: "A string in upper case.",
  aliases: ["ucase"],
  signature: [[STRING], STRING],
  neverFails: true,
  evaluate: (text) => text.toUpperCase(),
  example: ["upper('Flint')", "FLINT"],
});

export const lower = scalar({
  summary: "A string in lower case.",
  aliases: ["lcase"],
  signature: [[STRING], STRING],
  neverFails: true,
  evaluate: (text) => text.toLowerCase(),
  example: ["lower('Flint')", "flint"],
});

/** The letters whose title case is neither their upper nor their lower case. */
const DIGRAPHS: Readonly<Record<string, string>> = { ǆ: "ǅ", ǉ: "ǈ", ǌ: "ǋ", ǳ: "ǲ" };

function titleCase(letter: string): string {
  // Georgian has capitals, but no word starts with one.
  if (letter >= "\u10d0" && letter <= "\u10ff") return letter;
  const [first, ...rest] = DIGRAPHS[letter] ?? letter.toUpperCase();
  return first + rest.join("").toLowerCase();
}

export const initcap = scalar({
  summary: "A string with the first letter after each space in upper case, and the others in lower case.",
  signature: [[STRING], STRING],
  neverFails: true,
  evaluate: (text) => text.toLowerCase().replace(/(?<![^ ])[^ ]/gu, titleCase),
  example: ["initcap('the OLD mill-pond')", "The Old Mill-pond"],
});
