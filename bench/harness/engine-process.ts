import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { BENCH_FOLDER } from "./folders.js";
import { REPLY_DESCRIPTOR, type Reply, type Request } from "./protocol.js";
import type { Engine } from "./suite.js";

/** An engine whose module exports a `Connect` function. Only the engine's own process loads that module. */
export function nodeEngine(name: string, module: URL, exportName = "connect"): Engine {
  const host = fileURLToPath(new URL("node-host.js", import.meta.url));
  return { name, runtime: "node", args: [host, module.href, exportName] };
}

/** PySpark with the `spark_jobs.py` of a folder under suites/. It is timed once, because a run takes minutes. */
export function pysparkEngine(suiteFolder: string): Engine {
  const host = join(BENCH_FOLDER, "harness", "pyspark_host.py");
  const module = join(BENCH_FOLDER, "suites", suiteFolder, "spark_jobs.py");
  return { name: "PySpark", runtime: "pyspark", args: [host, module], runs: 1 };
}

/** Runs a request in a new process, which is ended if it falls silent. Gives the reason if it did not end well. */
export function runProcess(
  command: readonly string[],
  request: Request,
  timeoutSeconds: number,
  onReply: (reply: Reply) => void,
): Promise<string | undefined> {
  const [program, ...args] = command;
  const child = spawn(program, [...args, JSON.stringify(request)], { stdio: ["ignore", "inherit", "inherit", "pipe"] });
  const silence = setTimeout(() => child.kill("SIGKILL"), timeoutSeconds * 1000);
  createInterface({ input: child.stdio[REPLY_DESCRIPTOR] as Readable }).on("line", (line) => {
    silence.refresh();
    onReply(JSON.parse(line) as Reply);
  });
  return new Promise((resolve) => {
    child.on("error", (error) => resolve(`its process did not start: ${error.message}`));
    child.on("close", (code, signal) => {
      clearTimeout(silence);
      if (child.killed) resolve(`a run took over ${timeoutSeconds} s`);
      else resolve(code === 0 ? undefined : `its process ended with ${signal ?? `exit code ${code}`}`);
    });
  });
}
