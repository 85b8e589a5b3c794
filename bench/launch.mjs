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

/** npm skips the Polars binary before Node 22, which its package asks for, though it runs on Node 20. */
function installPolarsBinary() {
  const hasGlibc = process.report.getReport().header.glibcVersionRuntime !== undefined;
  const suffix = { linux: hasGlibc ? "-gnu" : "-musl", win32: "-msvc" }[process.platform] ?? "";
  const name = `nodejs-polars-${process.platform}-${process.arch}${suffix}`;
  const locked = JSON.parse(readFileSync(lock, "utf8")).packages[`node_modules/${name}`];
  if (locked === undefined || existsSync(join(bench, "node_modules", name))) return;
  run(`npm install --no-save --no-audit --no-fund --loglevel=error ${name}@${locked.version}`);
}

if (!existsSync(installedLock) || !readFileSync(installedLock).equals(readFileSync(lock))) {
  console.log("Installing the peers in bench/node_modules");
  run("npm ci --no-audit --no-fund");
  installPolarsBinary();
  copyFileSync(lock, installedLock);
}

// A `file:..` dependency would copy the library's dependencies into this lock file, where they would go stale.
if (!existsSync(libraryLink)) symlinkSync(dirname(bench), libraryLink, "junction");

rmSync(join(bench, "dist"), { recursive: true, force: true });
run("npm run --silent build");
await import("./dist/main.js");
