// Prints the Markdown tables of saved results, and draws their chart.
import { readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { BenchError } from "./harness/bench-error.js";
import { chart } from "./harness/chart.js";
import { typedPath } from "./harness/options.js";
import { report } from "./harness/report.js";
import { RESULTS_VERSION, type Results, type SuiteResult } from "./harness/results.js";

const USAGE = "Usage: npm run bench:report -- RESULTS.json... [--chart FILE.svg] [--suites A,B]";

function conditionsOf({ machine, threads, scale }: Results): string {
  return `${machine}. Threads: ${threads}. Scale: ${scale}.`;
}

function readResults(path: string): Results {
  const results = JSON.parse(readFileSync(typedPath(path), "utf8")) as Results;
  if (results.version === RESULTS_VERSION) return results;
  throw new BenchError(`${path} is not a results file of this version. Make one with --json.`);
}

/** An engine in a later file replaces the same engine in an earlier one, so a slow peer need be measured only once. */
function merged(files: readonly Results[]): Map<string, SuiteResult> {
  const suites = new Map<string, SuiteResult>();
  for (const [name, later] of files.flatMap((file) => Object.entries(file.suites))) {
    const earlier = suites.get(name) ?? later;
    suites.set(name, {
      ...later,
      queries: [...new Set([...earlier.queries, ...later.queries])],
      engines: { ...earlier.engines, ...later.engines },
      failures: [...new Set([...earlier.failures, ...later.failures])],
    });
  }
  return suites;
}

function publish(): void {
  const options = { chart: { type: "string" }, suites: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (positionals.length === 0) throw new BenchError("Name a results file.");
  const files = positionals.map(readResults);
  const conditions = [...new Set(files.map(conditionsOf))];
  if (conditions.length > 1) throw new BenchError(`These files cannot be compared:\n${conditions.join("\n")}`);
  const suites = merged(files);
  const results = (values.suites?.split(",") ?? [...suites.keys()]).map((name) => {
    const result = suites.get(name);
    if (result === undefined) throw new BenchError(`The results have no suite "${name}".`);
    return result;
  });
  console.log([conditions[0], ...results.map((result) => `### ${result.title}\n\n${report(result)}`)].join("\n\n"));
  if (values.chart !== undefined) writeFileSync(typedPath(values.chart), chart(results));
}

try {
  publish();
} catch (error) {
  console.error(`${(error as Error).message}\n${USAGE}`);
  process.exitCode = 1;
}
