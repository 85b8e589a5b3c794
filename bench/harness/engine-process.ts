import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { REPLY_DESCRIPTOR, type Reply, type Request } from "./protocol.js";
import type { Engine } from "./suite.js";

/** An engine whose module exports a `Connect` function. Only the engine's own process loads that module. */
export function nodeEngine(name: string, module: URL, exportName = "connect"): Engine {
  const host = fileURLToPath(new URL("node-host.js", import.meta.url));
  return { name, command: [process.execPath, host, module.href, exportName] };
}

/** Runs a request in a new process. Gives the reason if the process did not end well. */
export function runEngine(
  engine: Engine,
  request: Request,
  onReply: (reply: Reply) => void,
): Promise<string | undefined> {
  const [program, ...args] = engine.command;
  const child = spawn(program, [...args, JSON.stringify(request)], { stdio: ["ignore", "inherit", "inherit", "pipe"] });
  const replies = createInterface({ input: child.stdio[REPLY_DESCRIPTOR] as Readable });
  replies.on("line", (line) => onReply(JSON.parse(line) as Reply));
  return new Promise((resolve) => {
    child.on("error", (error) => resolve(`its process did not start: ${error.message}`));
    child.on("close", (code, signal) => {
      resolve(code === 0 ? undefined : `its process ended with ${signal ?? `exit code ${code}`}`);
    });
  });
}
