// The entry point of an executor's thread.
import { workerData } from "node:worker_threads";
import { piscina } from "./piscina.js";
import { movableBuffers } from "./buffers.js";
import type { Reply, Request } from "./protocol.js";
import { Runtime } from "./runtime.js";

const runtime = new Runtime((workerData as { cancelFlags: Int32Array }).cancelFlags);

export default async function handle(request: Request): Promise<unknown> {
  const reply = await runtime.handle(request);
  await flushOutput();
  const buffers = request.task?.movesBuffers ? movableBuffers(reply.elements) : [];
  if (buffers.length === 0) return reply;
  return moving({ ...reply, bytes: buffers.reduce((total, buffer) => total + buffer.byteLength, 0) }, buffers);
}

/** What a task printed must reach the driver before its result lets the program end. */
async function flushOutput(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write("", resolve));
  }
}

function moving(reply: Reply, buffers: ArrayBuffer[]): unknown {
  const { move, transferableSymbol, valueSymbol } = piscina();
  return move({ [transferableSymbol]: buffers, [valueSymbol]: reply } as never);
}
