import { BOOLEAN, INT, STRING } from "../../types/data-type.js";
import { scalar } from "../definition.js";

function editDistance(a: readonly string[], b: readonly string[], most: number): number {
  if (Math.abs(a.length - b.length) > most) return -1;
  const costs = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    let diagonal = costs[0]++;
    let least = costs[0];
    for (let j = 0; j < b.length; j++) {
      const cost = Math.min(costs[j] + 1, costs[j + 1] + 1, a[i] === b[j] ? diagonal : diagonal + 1);
      diagonal = costs[j + 1];
      costs[j + 1] = cost;
      least = Math.min(least, cost);
    }
    if (least > most) return -1;
  }
  return costs[b.length] > most ? -1 : costs[b.length];
}

export const levenshtein = scalar({
  summary:
    "The fewest edits of one character that turn one string into another, or -1 if that is over an optional limit.",
  signature: [[STRING, STRING, INT], INT],
  optional: 1,
  neverFails: true,
  evaluate: (a, b, most = Infinity) => editDistance([...a], [...b], most),
  example: ["levenshtein('flint', 'front')", "2"],
});

/** For each letter from A: its digit, 0 if it only parts two like sounds, or a dash if it does not even do that. */
const SOUNDS = "0123012-02245501262301-202";

export const soundex = scalar({
  summary: "The Soundex code of an English name. A string that starts with no letter is left as it is.",
  signature: [[STRING], STRING],
  neverFails: true,
  evaluate(text) {
    const soundAt = (i: number): string | undefined => SOUNDS[(text.charCodeAt(i) | 32) - 97];
    let last = soundAt(0);
    if (text === "" || last === undefined) return text;
    let code = text[0].toUpperCase();
    for (let i = 1; i < text.length && code.length < 4; i++) {
      const sound = soundAt(i) ?? "0";
      if (sound === "-") continue;
      if (sound !== "0" && sound !== last) code += sound;
      last = sound;
    }
    return code.padEnd(4, "0");
  },
  example: ["soundex('Flintstone')", "F453"],
});

export const luhn_check = scalar({
  summary: "Whether a string is digits that pass the Luhn check, as card numbers do.",
  signature: [[STRING], BOOLEAN],
  neverFails: true,
  evaluate(digits) {
    if (!/^\d+$/.test(digits)) return false;
    let sum = 0;
    for (let i = 0; i < digits.length; i++) {
      const weighted = Number(digits[digits.length - 1 - i]) * (1 + (i % 2));
      sum += weighted > 9 ? weighted - 9 : weighted;
    }
    return sum % 10 === 0;
  },
  example: ["luhn_check('4242424242424242')", "true"],
});
