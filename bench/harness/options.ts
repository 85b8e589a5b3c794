import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { BenchError } from "./bench-error.js";
import { DEFAULT_DATA_FOLDER } from "./folders.js";
import { hasPySpark } from "./python.js";
import type { Engine, Suite } from "./suite.js";

export interface Selected {
  readonly suite: Suite;
  readonly queries: readonly string[];
  readonly engines: readonly Engine[];
}

export interface Options {
  readonly selection: readonly Selected[];
  readonly scale: number;
  readonly threads: number;
  /** Unless given, each engine has its own number. */
  readonly runs: number | undefined;
  readonly quick: boolean;
  readonly timeoutSeconds: number;
  readonly python: string;
  readonly dataFolder: string;
  readonly conf: Readonly<Record<string, string>>;
  readonly json: string | undefined;
  readonly help: boolean;
}

const FLAGS = {
  scale: { type: "string" },
  threads: { type: "string" },
  runs: { type: "string" },
  engines: { type: "string" },
  python: { type: "string" },
  timeout: { type: "string" },
  quick: { type: "boolean" },
  data: { type: "string" },
  conf: { type: "string", multiple: true },
  json: { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

const LONGEST_TIMEOUT_SECONDS = 86_400;

function describe({ name, queries, engines }: Suite): string {
  return `  ${name}: ${queries.join(" ")}\n    ${engines.map((engine) => engine.name).join(", ")}`;
}

export function usage(suites: readonly Suite[]): string {
  return `Usage: npm run bench -- [SUITE...] [QUERY...] [FLAG...]

  --scale N         Size of the data (default 1)
  --threads N       Threads for each engine (default 2)
  --runs N          Timed runs of each query, after one warm-up (default 5; fewer for slow engines)
  --engines A,B     Only these engines
  --python PROGRAM  A Python that has pyspark (default python3; without one, PySpark is left out)
  --timeout SECONDS The longest that one run of a query may take (default 180)
  --quick           A tenth of the data, at most two runs, and no PySpark unless a flag asks for it
  --data FOLDER     Where generated data is kept (default bench/data)
  --conf KEY=VALUE  A flintframe setting; may be repeated
  --json FILE       Also save the wall and CPU time of every run

Suites, their queries and their engines:
${suites.map(describe).join("\n")}`;
}

/** `paths` names both `paths-files` and `paths-cache`. Queries narrow the named suites, or all if none is named. */
function select(words: readonly string[], suites: readonly Suite[]): Omit<Selected, "engines">[] {
  const names = (word: string, suite: Suite): boolean => suite.name === word || suite.name.startsWith(`${word}-`);
  const named = suites.filter((suite) => words.some((word) => names(word, suite)));
  const candidates = named.length > 0 ? named : suites;
  const queryWords = words.filter((word) => !named.some((suite) => names(word, suite)));
  const unknown = queryWords.find((word) => !candidates.some((suite) => suite.queries.includes(word)));
  if (unknown !== undefined) {
    throw new BenchError(`"${unknown}" is not a suite, or a query of the chosen suites.\n\n${usage(suites)}`);
  }
  return candidates.flatMap((suite) => {
    const queries = suite.queries.filter((query) => queryWords.includes(query));
    if (queries.length > 0) return [{ suite, queries }];
    return queryWords.length === 0 || named.length > 0 ? [{ suite, queries: suite.queries }] : [];
  });
}

interface EngineFlags {
  readonly engines?: string;
  readonly python?: string;
  readonly quick?: boolean;
}

function engineFilter(flags: EngineFlags, python: string, suites: readonly Suite[]): (engine: Engine) => boolean {
  const known = suites.flatMap((suite) => suite.engines);
  const names = flags.engines?.toLowerCase().split(",");
  const unknown = names?.find((name) => !known.some((engine) => engine.name.toLowerCase() === name));
  if (unknown !== undefined) {
    throw new BenchError(`"${unknown}" is not an engine of the chosen suites.\n\n${usage(suites)}`);
  }
  const isNamed = (engine: Engine): boolean => names?.includes(engine.name.toLowerCase()) ?? true;
  const isOnNode = (engine: Engine): boolean => engine.runtime === "node";
  const askedFor = names !== undefined || flags.python !== undefined;
  if (known.filter(isNamed).every(isOnNode)) return isNamed;
  if ((askedFor || !flags.quick) && hasPySpark(python)) return isNamed;
  if (askedFor) throw new BenchError(`${python} cannot import pyspark. Name a Python that can with --python.`);
  return isOnNode;
}

function positive(flag: string, text: string, kind: "number" | "whole number"): number {
  const value = Number(text);
  if (value > 0 && (kind === "number" ? Number.isFinite(value) : Number.isInteger(value))) return value;
  throw new BenchError(`--${flag} takes a ${kind} above 0, not "${text}".`);
}

function setting(text: string): [string, string] {
  const at = text.indexOf("=");
  if (at < 1) throw new BenchError(`--conf takes KEY=VALUE, not "${text}".`);
  return [text.slice(0, at), text.slice(at + 1)];
}

/** npm runs scripts in the package's root, and keeps the folder where the command was typed in INIT_CWD. */
export function typedPath(path: string): string {
  return resolve(process.env.INIT_CWD ?? "", path);
}

export function parseOptions(args: string[], suites: readonly Suite[]): Options {
  let parsed;
  try {
    parsed = parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    throw new BenchError(`${(error as Error).message}\n\n${usage(suites)}`);
  }
  const { values, positionals } = parsed;
  const python = values.python ?? "python3";
  const chosen = select(positionals, suites);
  const chosenSuites = chosen.map(({ suite }) => suite);
  const takesPart = engineFilter(values, python, chosenSuites);
  return {
    selection: chosen
      .map(({ suite, queries }) => ({ suite, queries, engines: suite.engines.filter(takesPart) }))
      .filter(({ engines }) => engines.length > 0),
    python,
    quick: values.quick ?? false,
    timeoutSeconds: Math.min(positive("timeout", values.timeout ?? "180", "number"), LONGEST_TIMEOUT_SECONDS),
    scale: positive("scale", values.scale ?? (values.quick ? "0.1" : "1"), "number"),
    threads: positive("threads", values.threads ?? "2", "whole number"),
    runs: values.runs === undefined ? undefined : positive("runs", values.runs, "whole number"),
    dataFolder: values.data === undefined ? DEFAULT_DATA_FOLDER : typedPath(values.data),
    conf: Object.fromEntries((values.conf ?? []).map(setting)),
    json: values.json === undefined ? undefined : typedPath(values.json),
    help: values.help ?? false,
  };
}
