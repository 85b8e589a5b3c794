// Type-checks and runs the ```ts blocks of README.md and docs/*.md, each program in an empty folder of its own.
// - A block that imports "flintframe" starts a program. Any other block continues the one before it.
// - A block fenced as ```ts fragment is left out.
// - The text after `// prints: ` must appear in the program's output, in order. Runs of white space count as one.
import { execFile, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";

/** A page's programs. Their lines keep the numbers that they have on the page, so an error points at the page. */
function programsOf(page: string) {
  const programs: { name: string; source: string }[] = [];
  const text = readFileSync(page, "utf8").replaceAll("\r\n", "\n");
  for (const block of text.matchAll(/^ *```(?:ts|typescript)\n([^]*?)^ *```$/gm)) {
    const line = text.slice(0, block.index).split("\n").length + 1;
    if (programs.length === 0 || block[1].includes('from "flintframe"')) {
      programs.push({ name: `${basename(page, ".md")}-${line}`, source: "" });
    }
    const program = programs[programs.length - 1];
    program.source += "\n".repeat(line - program.source.split("\n").length) + block[1];
  }
  return programs;
}

const pages = [
  ...readdirSync(".").filter((name) => name === "README.md"),
  ...readdirSync("docs").map((name) => join("docs", name)),
];
const programs = pages.filter((page) => page.endsWith(".md")).flatMap(programsOf);
const squeezed = (text: string) => text.replace(/\s+/g, " ").trim();

let project: string;
let compilerOutput: string;

beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), "flintframe-docs-"));
  mkdirSync(join(project, "node_modules"));
  symlinkSync(resolve("."), join(project, "node_modules/flintframe"), "junction");
  for (const name of readdirSync("node_modules").filter((name) => name !== "flintframe" && !name.startsWith("."))) {
    symlinkSync(resolve("node_modules", name), join(project, "node_modules", name), "junction");
  }
  for (const { name, source } of programs) writeFileSync(join(project, `${name}.mts`), source);
  const flags = ["--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023", "--types", "node"];
  const files = programs.map(({ name }) => `${name}.mts`);
  compilerOutput = spawnSync(resolve("node_modules/.bin/tsc"), [...flags, ...files], {
    cwd: project,
    encoding: "utf8",
  }).stdout;
});

afterAll(() => rmSync(project, { recursive: true, force: true }));

test.concurrent.each(programs)("the example $name compiles and runs", async ({ name, source }) => {
  expect(compilerOutput.split(/\n(?=\S)/).filter((error) => error.startsWith(`${name}.mts`))).toEqual([]);
  const cwd = join(project, name);
  mkdirSync(cwd);
  const { stdout } = await promisify(execFile)(process.execPath, [`../${name}.mjs`], { cwd, timeout: 50_000 });
  let rest = squeezed(stdout);
  for (const [, promised] of source.matchAll(/\/\/ prints: (.*)/g)) {
    expect(rest).toContain(squeezed(promised));
    rest = rest.slice(rest.indexOf(squeezed(promised)) + squeezed(promised).length);
  }
});
