import { SparkError } from "../../../errors.js";
import { STRING } from "../../types/data-type.js";
import { scalar } from "../definition.js";

function escaped(run: string): string {
  return Buffer.from(run).toString("hex").toUpperCase().replace(/../g, "%$&");
}

export const url_encode = scalar({
  summary: "A string as a form sends it in a URL.",
  signature: [[STRING], STRING],
  neverFails: true,
  evaluate: (text) => text.replace(/[^\w.* -]+/g, escaped).replaceAll(" ", "+"),
  example: ["url_encode('fish & chips')", "fish+%26+chips"],
});

function decoded(text: string): string | null {
  if (/%(?![\da-fA-F]{2})/.test(text)) return null;
  return text
    .replaceAll("+", " ")
    .replace(/(?:%..)+/g, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

export const url_decode = scalar({
  summary: "Undoes `url_encode`.",
  signature: [[STRING], STRING],
  evaluate(text) {
    const plain = decoded(text);
    if (plain !== null) return plain;
    const detail = `In '${text}', a % is not followed by two hexadecimal digits. Use \`try_url_decode\` to get null.`;
    throw new SparkError("CANNOT_DECODE_URL", detail);
  },
  example: ["url_decode('fish+%26+chips')", "fish & chips"],
});

export const try_url_decode = scalar({
  summary: "As `url_decode`, but null where that fails.",
  signature: [[STRING], STRING],
  givesNull: true,
  neverFails: true,
  evaluate: decoded,
  example: ["try_url_decode('100%') IS NULL", "true"],
});
