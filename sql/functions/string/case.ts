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
