// The process of an engine that runs in Node: node-host.js MODULE EXPORT REQUEST
import { writeFileSync } from "node:fs";
import { REPLY_DESCRIPTOR, type Reply, type Request, type Run } from "./protocol.js";
import type { Connect, Connection } from "./suite.js";

function send(reply: Reply): void {
  writeFileSync(REPLY_DESCRIPTOR, `${JSON.stringify(reply)}\n`);
}

async function timeOnce(connection: Connection, query: string): Promise<Run> {
  const cpuBefore = process.cpuUsage();
  const start = performance.now();
  await connection.run(query);
  const wallMs = performance.now() - start;
  const { user, system } = process.cpuUsage(cpuBefore);
  return { wallMs, cpuMs: (user + system) / 1000 };
}

async function replyTo(request: Request, connection: Connection, query: string): Promise<Reply> {
  const answer = await connection.run(query);
  if (request.kind === "answer") return { kind: "answer", query, answer };
  const runs: Run[] = [];
  while (runs.length < request.runs) runs.push(await timeOnce(connection, query));
  return { kind: "time", query, runs };
}

const [module, exportName, requestText] = process.argv.slice(2);
const request = JSON.parse(requestText) as Request;
const engine = (await import(module)) as Record<string, Connect>;
const connection = await engine[exportName](request.setup);
for (const query of request.queries) {
  try {
    send(await replyTo(request, connection, query));
  } catch (error) {
    send({ kind: "error", query, message: String(error) });
  }
}
await connection.close();
send({ kind: "done", peakBytes: process.resourceUsage().maxRSS * 1024 });
