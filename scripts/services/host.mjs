// What the servers need from the machine: packages, ports and an account.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { chownSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout } from "node:timers/promises";

export const LOOPBACK = "127.0.0.1";

const NOBODY = 65_534;
const isRoot = process.getuid?.() === 0;

export async function freePort() {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Installs Debian packages. Only root can, so anyone else is told the command. */
export function installPackages(...names) {
  if (!isRoot) throw new Error(`A server is missing. Install it with: sudo apt-get install ${names.join(" ")}`);
  const options = { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } };
  execFileSync("apt-get", ["update", "-qq"], options);
  execFileSync("apt-get", ["install", "-qqy", "--no-install-recommends", ...names], options);
}

/** Options that run a process in `folder` without root's rights, which database servers refuse. */
export function unprivilegedIn(folder) {
  if (!isRoot) return { cwd: folder };
  chownSync(folder, NOBODY, NOBODY);
  return { cwd: folder, uid: NOBODY, gid: NOBODY };
}

/** Repeats `attempt` until it stops throwing. */
export async function untilReady(name, attempt, seconds = 90) {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw new Error(`${name} did not answer: ${error.message}`, { cause: error });
      await setTimeout(200);
    }
  }
}
