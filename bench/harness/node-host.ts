// The process of an engine that runs in Node: node-host.js MODULE EXPORT REQUEST
import { writeFileSync } from "node:fs";
import { REPLY_DESCRIPTOR, type Reply, type Request, type Run } from "./protocol.js";
import type { Answer, Connect, Connection, Usage } from "./suite.js";

function send(reply: Reply): void {
  writeFileSync(REPLY_DESCRIPTOR, `${JSON.stringify(reply)}\n`);
}

function usageOf(connection: Connection): Usage {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  return connection.usage?.() ?? { cpuMs: (userCPUTime + systemCPUTime) / 1000, peakBytes: maxRSS * 1024 };
}

async function warmUp(connection: Connection, query: string): Promise<Answer> {
  const result = await connection.run(query);
  if (!("checksum" in result)) return result;
  const answer = await result.checksum();
  await result.release?.();
  return answer;
}

async function timeOnce(connection: Connection, query: string): Promise<Run> {
  const cpuBefore = usageOf(connection).cpuMs;
  const start = performance.now();
  const result = await connection.run(query);
  const run = { wallMs: performance.now() - start, cpuMs: usageOf(connection).cpuMs - cpuBefore };
  if ("checksum" in result) await result.release?.();
  return run;
}

const [module, exportName, requestText] = process.argv.slice(2);
const request = JSON.parse(requestText) as Request;
const engine = (await import(module)) as Record<string, Connect>;
const connection = await engine[exportName](request.setup);
for (const query of request.queries) {
  try {
    send({ kind: "answer", query, answer: await warmUp(connection, query) });
    for (let run = 0; run < request.runs; run++) send({ kind: "run", query, run: await timeOnce(connection, query) });
  } catch (error) {
    send({ kind: "error", query, message: String(error) });
  }
}
await connection.close?.();
send({ kind: "done", peakBytes: usageOf(connection).peakBytes });
