import { firstDifference } from "./answers.js";
import { runEngine } from "./engine-process.js";
import type { Options } from "./options.js";
import type { Reply, Request, Run } from "./protocol.js";
import type { Answer, Engine, Setup, Suite } from "./suite.js";

export interface EngineResult {
  /** By query. A query that failed its check is absent. */
  readonly runs: Record<string, readonly Run[]>;
  peakBytes?: number;
}

export interface SuiteResult {
  readonly engines: Record<string, EngineResult>;
  readonly failures: string[];
}

type Method = Pick<Options, "dataFolder" | "scale" | "threads" | "runs" | "conf">;

async function ask(engine: Engine, request: Request, failures: string[]): Promise<Reply[]> {
  const replies: Reply[] = [];
  process.stdout.write(`  ${request.kind === "answer" ? "checking" : "timing"} ${engine.name} `);
  const crash = await runEngine(engine, request, (reply) => {
    replies.push(reply);
    if (reply.kind === "error") failures.push(`${reply.query} failed in ${engine.name}: ${reply.message}`);
    if (reply.kind !== "done") process.stdout.write(reply.kind === "error" ? "x" : ".");
  });
  process.stdout.write("\n");
  const unanswered = request.queries[replies.length];
  if (crash !== undefined || unanswered !== undefined) {
    failures.push(`${engine.name} failed at ${unanswered ?? "the end"}: ${crash ?? "it gave no reply"}`);
  }
  return replies;
}

/** Gives the queries that every engine answered alike. */
async function check(suite: Suite, queries: readonly string[], setup: Setup, failures: string[]): Promise<string[]> {
  const answers: Map<string, Answer>[] = [];
  for (const engine of suite.engines) {
    const replies = await ask(engine, { kind: "answer", setup, queries }, failures);
    const answered = replies.filter((reply) => reply.kind === "answer");
    answers.push(new Map(answered.map((reply) => [reply.query, reply.answer])));
  }
  return queries.filter((query) => {
    const expected = answers[0].get(query);
    return suite.engines.every((engine, index) => {
      const actual = answers[index].get(query);
      if (expected === undefined || actual === undefined) return false;
      const difference = firstDifference(actual, expected);
      if (difference === undefined) return true;
      failures.push(`${query} differs between ${engine.name} and ${suite.engines[0].name}: ${difference}`);
      return false;
    });
  });
}

/** Checks the answers, then times the queries that passed. One process runs at a time, and each starts afresh. */
export async function measure(suite: Suite, queries: readonly string[], method: Method): Promise<SuiteResult> {
  const { dataFolder, scale, threads, runs, conf } = method;
  const setup: Setup = { folder: suite.prepare(dataFolder, scale), scale, threads, conf };
  const result: SuiteResult = { engines: {}, failures: [] };
  const passed = await check(suite, queries, setup, result.failures);
  for (const engine of suite.engines) {
    const measured: EngineResult = { runs: {} };
    result.engines[engine.name] = measured;
    if (passed.length === 0) continue;
    for (const reply of await ask(engine, { kind: "time", setup, queries: passed, runs }, result.failures)) {
      if (reply.kind === "time") measured.runs[reply.query] = reply.runs;
      if (reply.kind === "done") measured.peakBytes = reply.peakBytes;
    }
  }
  return result;
}
