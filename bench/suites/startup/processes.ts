import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Answer, Connect, Connection, Setup } from "../../harness/suite.js";

/** What a program prints. */
export interface Printed {
  readonly answer: Answer;
  readonly usage: NodeJS.ResourceUsage;
}

/** Each run starts `program` in the data's folder and waits until it has ended. */
async function connect(program: string, { folder, threads }: Setup): Promise<Connection> {
  const path = fileURLToPath(new URL(program, import.meta.url));
  let cpuMs = 0;
  let peakBytes = 0;
  return {
    async run(source) {
      const output = execFileSync(process.execPath, [path, source, String(threads)], { cwd: folder, encoding: "utf8" });
      const { answer, usage } = JSON.parse(output) as Printed;
      cpuMs += (usage.userCPUTime + usage.systemCPUTime) / 1000;
      peakBytes = Math.max(peakBytes, usage.maxRSS * 1024);
      return answer;
    },
    usage: () => ({ cpuMs, peakBytes }),
  };
}

export const flintframe: Connect = (setup) => connect("flintframe-program.js", setup);
export const duckdb: Connect = (setup) => connect("duckdb-program.js", setup);
