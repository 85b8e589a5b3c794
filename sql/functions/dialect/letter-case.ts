// The servers change a letter into one letter, where Spark makes SS of ß.
import { STRING } from "../../types/data-type.js";
import { scalar } from "../definition.js";

function letterByLetter(text: string, change: (text: string) => string): string {
  if (!/[^ -~]/.test(text)) return change(text);
  return text.replace(/\p{L}/gu, (letter) => (change(letter).length === letter.length ? change(letter) : letter));
}

const raised = (text: string): string => letterByLetter(text, (part) => part.toUpperCase());
const lowered = (text: string): string => letterByLetter(text.replaceAll("İ", "i"), (part) => part.toLowerCase());

export const upper_letters = scalar({
  summary: "Puts each letter in upper case, if that is one letter.",
  signature: [[STRING], STRING],
  evaluate: raised,
  example: ["upper_letters('maß')", "MAß"],
});

export const lower_letters = scalar({
  summary: "Puts each letter in lower case, wherever it stands in a word.",
  signature: [[STRING], STRING],
  evaluate: lowered,
  example: ["lower_letters('ΩΣ')", "ωσ"],
});

export const postgresql_initcap = scalar({
  summary: "Capitalises each run of letters and digits.",
  signature: [[STRING], STRING],
  evaluate: (text) => lowered(text).replace(/(?<![\p{L}\p{N}])\p{L}/gu, raised),
  example: ["postgresql_initcap('jean-LUC')", "Jean-Luc"],
});
