import { setImmediate as nextTurn } from "node:timers/promises";
import { SHARE_ENV } from "node:worker_threads";
import { piscina } from "./piscina.js";
import type { Reply, Request } from "./protocol.js";
import { Runtime } from "./runtime.js";

/** The way to one runtime. `send` rejects only when a message cannot be carried or the runtime is gone. */
export interface Channel {
  send(request: Request): Promise<Reply>;
  close(): Promise<void>;
}

/** Tasks allocate many short-lived objects, and V8's default young generation promotes them too early. */
const YOUNG_GENERATION_MB = 96;

/** A pool of one thread, so that a task can be sent to the thread that holds its cached partition. */
export function threadChannel(cancelFlags: Int32Array, onLost: () => void): Channel {
  const pool = new (piscina().Piscina)({
    filename: new URL("./worker.js", import.meta.url).href,
    minThreads: 1,
    maxThreads: 1,
    // The runtime takes requests in order, so piscina need hold none back.
    concurrentTasksPerWorker: 1024,
    // With atomics, a late throw would fail the next task and printed lines would be lost.
    atomics: "disabled",
    recordTiming: false,
    // The driver's loaders and flags, such as --input-type, would slow or break a thread that runs built JavaScript.
    execArgv: [],
    argv: process.argv.slice(2),
    env: SHARE_ENV,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    workerData: { cancelFlags },
  });
  pool.on("error", onLost);
  pool.on("workerDestroy", onLost);
  return {
    send: (request) => pool.run(request) as Promise<Reply>,
    async close() {
      // piscina first tells the running task why its thread died.
      await Promise.resolve();
      await pool.destroy();
    },
  };
}

export function driverChannel(cancelFlags: Int32Array): Channel {
  const runtime = new Runtime(cancelFlags);
  return {
    async send(request) {
      // Timers and signals get their turn between tasks.
      await nextTurn();
      return runtime.handle(request);
    },
    close: async () => {},
  };
}
