import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { functionReference, REFERENCE_PAGE } from "../../../scripts/function-reference.js";
import { functionNames } from "../../../sql/functions/registry.js";

const page = readFileSync(REFERENCE_PAGE, "utf8").replaceAll("\r\n", "\n");

test("docs/functions.md is what `npm run docs:functions` writes", async () => {
  expect(page).toBe(await functionReference());
});

test("docs/functions.md names every function", () => {
  const text = page.toLowerCase().replaceAll("\\|", "|");
  expect(functionNames().filter((name) => !text.includes(`\`${name}\``))).toEqual([]);
});
