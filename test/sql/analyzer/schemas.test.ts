import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { outcomeOf } from "./session.js";

// Under each heading, a query is followed by its columns or by the class of its error.
const text = readFileSync(new URL("schemas.txt", import.meta.url), "utf8");

for (const section of text.split(/^# /m).slice(1)) {
  const [heading, ...cases] = section.trim().split(/\n(?! )/);
  describe(heading, () => {
    it.each(cases.map((lines) => lines.split("\n  ")))("%s", (sql, expected) => {
      expect(outcomeOf(sql)).toBe(expected);
    });
  });
}
