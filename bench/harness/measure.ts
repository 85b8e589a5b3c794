import { firstDifference } from "./answers.js";
import { runProcess } from "./engine-process.js";
import type { Options, Selected } from "./options.js";
import type { Reply, Run } from "./protocol.js";
import type { EngineResult, SuiteResult } from "./results.js";
import type { Answer, Engine, Setup } from "./suite.js";

const DEFAULT_RUNS = 5;
const QUICK_RUNS = 2;

/** What one engine did with a suite. */
interface Turn {
  readonly engine: Engine;
  readonly setup: Setup;
  readonly answers: Map<string, Answer>;
  readonly runs: Map<string, Run[]>;
  peakBytes?: number;
}

/** A crash or a timeout costs one query: a new process goes on with the rest. */
async function takeTurn(turn: Turn, queries: readonly string[], options: Options, failures: string[]): Promise<void> {
  const { engine, setup } = turn;
  const runs = options.runs ?? Math.min(engine.runs ?? DEFAULT_RUNS, options.quick ? QUICK_RUNS : DEFAULT_RUNS);
  const command = [engine.runtime === "node" ? process.execPath : options.python, ...engine.args];
  const pending = new Set(queries);
  const fail = (query: string, reason: string): void => {
    failures.push(`${query} failed in ${engine.name}: ${reason}`);
    turn.runs.delete(query);
    pending.delete(query);
    process.stdout.write("x");
  };
  const record = (reply: Reply): void => {
    if (reply.kind === "done") turn.peakBytes = reply.peakBytes;
    else if (reply.kind === "error") fail(reply.query, reply.message);
    else if (reply.kind === "answer") turn.answers.set(reply.query, reply.answer);
    else {
      const timed = [...(turn.runs.get(reply.query) ?? []), reply.run];
      turn.runs.set(reply.query, timed);
      if (timed.length === runs && pending.delete(reply.query)) process.stdout.write(".");
    }
  };
  const start = performance.now();
  process.stdout.write(`  ${engine.name}, ${runs === 1 ? "1 run" : `${runs} runs`} `);
  while (pending.size > 0) {
    const crash = await runProcess(command, { setup, queries: [...pending], runs }, options.timeoutSeconds, record);
    const [unfinished] = pending;
    if (unfinished !== undefined) fail(unfinished, crash ?? "it gave no reply");
    else if (crash !== undefined) failures.push(`${engine.name} failed at the end: ${crash}`);
  }
  process.stdout.write(` ${Math.round((performance.now() - start) / 1000)} s\n`);
}

/** Reports each answer that differs from the first, and drops the times of one that no other engine confirms. */
function compareAnswers(turns: readonly Turn[], query: string, failures: string[]): void {
  const answered = turns.flatMap((turn) => {
    const answer = turn.answers.get(query);
    return answer === undefined ? [] : [{ turn, answer }];
  });
  for (const { turn, answer } of answered) {
    const peers = answered.filter((other) => other.turn.setup.folder === turn.setup.folder);
    const difference = firstDifference(answer, peers[0].answer);
    if (difference !== undefined) {
      failures.push(`${query} differs between ${turn.engine.name} and ${peers[0].turn.engine.name}: ${difference}`);
    }
    const confirmed = peers.some((other) => other.turn !== turn && firstDifference(answer, other.answer) === undefined);
    if (peers.length > 1 && !confirmed) turn.runs.delete(query);
  }
}

/** Times the engines one after another, each in a process of its own, and then compares their answers. */
export async function measure({ suite, queries, engines }: Selected, options: Options): Promise<SuiteResult> {
  const failures: string[] = [];
  const turns: Turn[] = [];
  for (const engine of engines) {
    const scale = options.scale / (engine.scaleDivisor ?? 1);
    const setup: Setup = {
      folder: await suite.prepare(options.dataFolder, scale),
      scale,
      threads: engine.threads ?? options.threads,
      conf: { ...options.conf, ...engine.conf },
    };
    const turn: Turn = { engine, setup, answers: new Map(), runs: new Map() };
    await takeTurn(turn, queries, options, failures);
    turns.push(turn);
  }
  for (const query of queries) compareAnswers(turns, query, failures);
  const results: Record<string, EngineResult> = {};
  for (const { engine, setup, runs, peakBytes } of turns) {
    results[engine.name] = { runs: Object.fromEntries(runs), peakBytes };
    const sameData = turns.filter((other) => other.setup.folder === setup.folder);
    if (sameData.length === 1) console.log(`  No other engine checked the answers of ${engine.name}.`);
  }
  return { title: suite.title, queries, ratios: suite.ratios, engines: results, failures };
}
