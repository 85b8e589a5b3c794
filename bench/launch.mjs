// Installs the peers on first use, compiles the benchmark and runs it. The measured processes load plain JavaScript,
// so no TypeScript loader adds to their time or memory.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const bench = dirname(fileURLToPath(import.meta.url));
const lock = join(bench, "package-lock.json");
const installedLock = join(bench, "node_modules", ".installed-lock.json");
const libraryLink = join(bench, "node_modules", "flintframe");

function run(command) {
  const { status } = spawnSync(command, { cwd: bench, stdio: "inherit", shell: true });
  if (status === 0) return;
  console.error(`\`${command}\` failed in ${bench}.`);
  process.exit(1);
}

if (!existsSync(installedLock) || !readFileSync(installedLock).equals(readFileSync(lock))) {
  console.log("Installing the peers in bench/node_modules");
  run("npm ci --no-audit --no-fund");
  copyFileSync(lock, installedLock);
}

// A `file:..` dependency would copy the library's dependencies into this lock file, where they would go stale.
if (!existsSync(libraryLink)) symlinkSync(dirname(bench), libraryLink, "junction");

rmSync(join(bench, "dist"), { recursive: true, force: true });
run("npm run --silent build");
await import("./dist/main.js");
