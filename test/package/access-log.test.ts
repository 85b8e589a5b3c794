import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, it } from "vitest";
import { parseHit } from "../../examples/access-log/parse.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "flintframe-access-log-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** Runs `npm start` from another folder, as `npm --prefix` allows. */
function start(file = "") {
  return spawnSync(`npm --prefix "${root}" start --silent -- ${file}`, { cwd: folder, shell: true, encoding: "utf8" });
}

/** The rows of every printed table, headers too, without padding. */
function tableRows(output: string) {
  const rows = output.split("\n").filter((line) => line.startsWith("|"));
  return rows.map((row) => row.replace(/ *\| */g, "|").slice(1, -1));
}

describe("npm start", () => {
  it("compiles against the published types", () => {
    const { stdout, status } = spawnSync("npx tsc -p examples", { cwd: root, shell: true, encoding: "utf8" });
    expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
  });

  it("reports on a generated log, and removes it", () => {
    const { stdout, stderr, status } = start();
    expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
    expect(stdout).toContain("Requests: 4995. Unparseable lines: 5.");
    expect(stdout).toMatch(/\(SQL\)[^]+\(window\)[^]+\(explode\)/);
    const [path] = stdout.split("\n");
    expect(path).toMatch(/access\.log$/);
    expect(existsSync(dirname(path))).toBe(false);
  });

  it("reports on the user's log", () => {
    const lines = [
      '192.0.2.1 - - [09/Mar/2024:10:00:00 +0100] "GET /docs/sql?page=2 HTTP/1.1" 200 100',
      '192.0.2.1 - ada [09/Mar/2024:10:01:00 +0100] "GET /docs/sql HTTP/1.1" 200 20 "-" "curl/8.5"',
      '192.0.2.2 - - [09/Mar/2024:10:02:00 +0100] "GET /docs HTTP/1.1" 200 -',
      '192.0.2.2 - - [09/Mar/2024:10:03:00 +0100] "POST /login HTTP/1.1" 200 3',
      "",
      "server restarted",
      '2001:db8::1 - - [09/Mar/2024:23:30:00 -0500] "-" 408 -',
    ];
    writeFileSync(join(folder, "own.log"), lines.join("\r\n"));
    const { stdout, status } = start("own.log");
    expect(status).toBe(0);
    expect(stdout).toContain('Requests: 5. Unparseable lines: 1.\n  skipped "server restarted"');
    expect(tableRows(stdout)).toEqual([
      "status|requests|clients|bytes|latest_utc",
      "200|4|2|123|2024-03-09 09:03:00",
      "408|1|1|0|2024-03-10 04:30:00",
      "status|path|count|place",
      "200|/docs/sql|2|1",
      "200|/docs|1|2",
      "408|NULL|1|1",
      "segment|count",
      "docs|3",
      "sql|2",
      "login|1",
    ]);
  });

  it.each([
    ["missing.log", undefined, /PATH_NOT_FOUND.*missing\.log/],
    ["prose.log", "not a log\n", /No line of .*prose\.log is in the Common or Combined Log Format/],
  ])("fails clearly on %s", (file, text, message) => {
    if (text !== undefined) writeFileSync(join(folder, file), text);
    const { stdout, stderr, status } = start(file);
    expect({ stdout, status }).toEqual({ stdout: "", status: 1 });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe("parsing a line", () => {
  it("reads a user's name with a space, and an escaped quote in the request", () => {
    const line = String.raw`host - Ada L [09/Mar/2024:10:00:00 +0000] "GET /a\"b HTTP/1.0" 404 7`;
    expect(parseHit(line)).toMatchObject({ client: "host", path: String.raw`/a\"b`, status: 404, bytes: 7 });
  });

  it.each([
    'host - - [09/Xyz/2024:10:00:00 +0000] "GET / HTTP/1.1" 200 1',
    'host - - [09/Mar/2024:25:00:00 +0000] "GET / HTTP/1.1" 200 1',
    'host - - [09/Mar/2024:10:00:00 +0000] "GET / HTTP/1.1" 200 1x',
    'host - - [09/Mar/2024:10:00:00 +0000] "GET / HTTP/1.1" 200',
  ])("refuses %s", (line) => {
    expect(parseHit(line)).toBeUndefined();
  });
});
