import { writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { BenchError } from "./harness/bench-error.js";
import { measure, type SuiteResult } from "./harness/measure.js";
import { parseOptions, usage } from "./harness/options.js";
import { report } from "./harness/report.js";
import { suites } from "./suites/index.js";

async function main(): Promise<void> {
  const options = parseOptions(process.argv.slice(2), suites);
  if (options.help) {
    console.log(usage(suites));
    return;
  }
  const machine = `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model ?? "unknown make"}`;
  const { threads, runs, scale } = options;
  console.log(`${machine}\nThreads: ${threads}. Runs after a warm-up: ${runs}. Times are medians.`);

  const results: Record<string, SuiteResult> = {};
  for (const { suite, queries } of options.selection) {
    console.log(`\n${suite.title}, scale ${scale}`);
    const result = await measure(suite, queries, options);
    console.log(`\n${report(suite, queries, result)}`);
    if (result.failures.length > 0) process.exitCode = 1;
    results[suite.name] = result;
    if (options.json !== undefined) {
      writeFileSync(options.json, JSON.stringify({ version: 1, machine, threads, scale, results }, null, 2));
    }
  }
}

try {
  await main();
} catch (error) {
  if (!(error instanceof BenchError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
