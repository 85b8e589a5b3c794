// `npm run test:services [NAME…]`: runs test/services/NAME.service.ts against real servers on loopback.
// A test names its servers on a line such as `// servers: postgresql, mariadb`. Each is a file in servers/ that exports
// `start({ folder, port, launch })`, which resolves, once the server answers, to the variables that tests read.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort } from "./host.mjs";

const TESTS = "test/services";
const SUFFIX = ".service.ts";
const GRACE_MS = 15_000;

const children = [];
const folders = [];

function chosenFiles(names) {
  const known = readdirSync(TESTS)
    .filter((file) => file.endsWith(SUFFIX))
    .map((file) => file.slice(0, -SUFFIX.length));
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no service test "${unknown}". The tests are: ${known.join(", ")}.`);
  return (names.length > 0 ? names : known).map((name) => join(TESTS, name + SUFFIX));
}

function serversOf(file) {
  return /^\/\/ servers: (.+)$/m.exec(readFileSync(file, "utf8"))?.[1].split(/,\s*/) ?? [];
}

/** Starts a process that is stopped at the end. Its output is shown only if it ends early. */
function launch(command, args, { stopSignal = "SIGTERM", ...options } = {}) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on("data", (text) => (output = (output + text).slice(-4000)));
  }
  child.on("error", (error) => console.error(`${command} did not start: ${error.message}`));
  child.on("exit", () => child.killed || output === "" || console.error(`${command} ended:\n${output}`));
  children.push({ child, stopSignal });
  return child;
}

async function start(name) {
  const server = await import(`./servers/${name}.mjs`);
  const folder = mkdtempSync(join(tmpdir(), `flintframe-${name}-`));
  folders.push(folder);
  chmodSync(folder, 0o755);
  console.log(`Starting ${name}`);
  return server.start({ folder, port: await freePort(), launch });
}

async function stop({ child, stopSignal }) {
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  const timer = setTimeout(() => child.kill("SIGKILL"), GRACE_MS);
  child.kill(stopSignal);
  await once(child, "exit");
  clearTimeout(timer);
}

async function stopAll() {
  await Promise.all(children.map(stop));
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
}

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(signal, () => void stopAll().then(() => process.exit(1)));
}

try {
  const files = chosenFiles(process.argv.slice(2));
  const env = { ...process.env };
  for (const name of new Set(files.flatMap(serversOf))) Object.assign(env, await start(name));
  const args = ["node_modules/vitest/vitest.mjs", "run", "--config", join(TESTS, "vitest.config.ts"), ...files];
  const [code] = await once(launch(process.execPath, args, { env, stdio: "inherit" }), "exit");
  process.exitCode = code ?? 1;
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await stopAll();
}
