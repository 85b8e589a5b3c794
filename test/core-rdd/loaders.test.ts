// Whole programs, under each way to load one. `npm run test:runtimes` repeats these on other versions of Node.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, it } from "vitest";

const LIBRARY = JSON.stringify(new URL("../../dist/index.js", import.meta.url));
const dir = realpathSync(mkdtempSync(join(tmpdir(), "flintframe-loaders-")));
symlinkSync(fileURLToPath(new URL("../../node_modules", import.meta.url)), join(dir, "node_modules"), "junction");
afterAll(() => rmSync(dir, { recursive: true, force: true }));

function start(name: string, source: string, flags: string[] = []) {
  writeFileSync(join(dir, name), source);
  return spawn(process.execPath, [...flags, name], { cwd: dir });
}

async function outcomeOf(child: ReturnType<typeof start>) {
  const [stdout, stderr, [code, signal]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "exit"),
  ]);
  return { stdout, stderr, code, signal };
}

const IMPORTS = 'import path from "node:path"; import { isDynamicPattern } from "tinyglobby";';
const REQUIRES = 'const path = require("node:path"); const { isDynamicPattern } = require("tinyglobby");';
const DEFINITIONS = `
const offset = 10;
const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
class Box { constructor(n) { this.n = n; } get twice() { return this.n * 2; } }
function check(n) {
  const label = "bad " + n;
  throw new Error(label);
}
async function main({ SparkContext }) {
  const numbers = new SparkContext("local[1,1]").parallelize([3]);
  const row = (n) => [factorial(n) + offset, new Box(n), path.extname("a.b"), isDynamicPattern("*")];
  const [[sum, box, ...imported]] = await numbers.map(row).collect();
  await numbers.foreach((n) => console.log("task saw " + n));
  console.log([sum, box.twice, box instanceof Box, ...imported].join());
  await numbers.foreach(check).catch((error) => console.log(error.cause.stack.split("\\n")[1]));
}
`;
const PROGRAM = `${DEFINITIONS}void import(${LIBRARY}).then(main);\n`;

describe.concurrent("callbacks", () => {
  it.each([
    ["job.mjs", IMPORTS, []],
    ["job.cjs", REQUIRES, []],
    ["job.mts", IMPORTS, ["--import", "tsx"]],
    ["job.cts", IMPORTS, ["--import", "tsx"]],
  ])("travel from %s, print, and fail at their own line", async (name, head, flags) => {
    const { stdout, stderr, code } = await outcomeOf(start(name, head + PROGRAM, flags));
    expect({ stdout, code }, stderr).toEqual({
      stdout: expect.stringContaining("task saw 3\n16,6,true,.b,true\n"),
      code: 0,
    });
    expect(stdout).toContain(`${name}:7:9`);
  });

  it("travel from the REPL", async () => {
    const child = spawn(process.execPath, ["--interactive"], { cwd: dir });
    child.stdin.write(`${REQUIRES}${DEFINITIONS}void import(${LIBRARY}).then(main).finally(() => process.exit());\n`);
    expect((await outcomeOf(child)).stdout).toContain("task saw 3\n16,6,true,.b,true\n");
  });

  it("run on the calling thread, with one warning, when the inspector is denied and they capture variables", async () => {
    const permission = process.allowedNodeEnvironmentFlags.has("--permission")
      ? "--permission"
      : "--experimental-permission";
    const source = `
      import { SparkContext } from ${LIBRARY};
      const sc = new SparkContext("local");
      const places = [];
      sc.addSparkListener((event) => event.kind === "taskEnd" && places.push(event.executor));
      const doubled = await sc.range(4).map((n) => Math.abs(n) * 2).collect();
      const before = places.splice(0);
      const escape = (n) => -n;
      const seen = sc.accumulator(0);
      class Box { constructor(n) { this.n = n; } get next() { return this.n + 1; } }
      const boxes = await sc.range(1, 4).sortBy((n) => escape(n)).map((n) => (seen.add(1), new Box(n))).collect();
      const again = await sc.range(1, 2).map((n) => escape(n)).collect();
      console.log(JSON.stringify([doubled, before, boxes.map((box) => box.next), seen.value, again, [...new Set(places)]]));`;
    const flags = [permission, "--allow-fs-read=*", "--allow-worker"];
    const { stdout, stderr } = await outcomeOf(start("denied.mjs", source, flags));
    expect(stdout, stderr).toBe(`${JSON.stringify([[0, 2, 4, 6], ["1"], [4, 3, 2], 3, [-1], ["driver"]])}\n`);
    expect(stderr.match(/flintframe:.*/g)).toEqual([expect.stringContaining("escape")]);
  });
});

describe.concurrent("a script without stop()", () => {
  function spilling(name: string, rest: string) {
    const folder = join(dir, name);
    mkdirSync(folder);
    const source = `
      import { readdirSync } from "node:fs";
      import { SparkContext, StorageLevel } from ${LIBRARY};
      const sc = new SparkContext({ master: "local", conf: { "flintframe.memory": "1k", "spark.local.dir": "${name}" } });
      const numbers = sc.range(100).repartition(1).persist(StorageLevel.DISK_ONLY);
      await numbers.count();
      const report = () => console.log(String(readdirSync("${name}").length));
      ${rest}`;
    return { folder, child: start(`${name}.mjs`, source) };
  }

  it("exits by itself and leaves no files", async () => {
    const { folder, child } = spilling("ends", "report();");
    expect([await outcomeOf(child), readdirSync(folder)]).toMatchObject([{ stdout: "1\n", code: 0 }, []]);
  });

  it.skipIf(process.platform === "win32")("dies of Ctrl-C in the middle of a save, and leaves no files", async () => {
    const stuck = "() => { report(); return new Promise((resolve) => setTimeout(resolve, 60_000)); }";
    const { folder, child } = spilling(
      "interrupted",
      `await numbers.mapAsync(${stuck}, { concurrency: 1 }).saveAsTextFile("interrupted/out");`,
    );
    expect(String(await once(child.stdout, "data"))).toBe("2\n");
    child.kill("SIGINT");
    expect([await once(child, "exit"), readdirSync(folder)]).toEqual([[null, "SIGINT"], []]);
  });

  it.skipIf(process.platform === "win32")("keeps its files while it handles Ctrl-C itself", async () => {
    const rest = `const timer = setTimeout(() => {}, 60_000);
      process.once("SIGINT", async () => { console.log(String(await numbers.sum())); clearTimeout(timer); });
      process.kill(process.pid, "SIGINT");`;
    const { folder, child } = spilling("handled", rest);
    expect([await outcomeOf(child), readdirSync(folder)]).toMatchObject([{ stdout: "4950\n", code: 0 }, []]);
  });
});

it("refuses a collect() that would fill the heap", async () => {
  const source = `
    import { SparkContext } from ${LIBRARY};
    const rows = new SparkContext("local").range(3_000_000).map((n) => ({ n, twice: [n, n] }));
    await rows.collect().catch((error) => console.log(error.message));`;
  const { stdout, code } = await outcomeOf(start("heap.mjs", source, ["--max-old-space-size=64"]));
  expect([stdout, code]).toEqual([expect.stringMatching(/RESULT_TOO_LARGE.*toLocalIterator/), 0]);
});
