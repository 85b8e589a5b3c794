import { writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { BenchError } from "./harness/bench-error.js";
import { measure } from "./harness/measure.js";
import { parseOptions, usage } from "./harness/options.js";
import { report } from "./harness/report.js";
import { RESULTS_VERSION, type Results } from "./harness/results.js";
import { suites } from "./suites/index.js";

async function main(): Promise<void> {
  const options = parseOptions(process.argv.slice(2), suites);
  if (options.help) {
    console.log(usage(suites));
    return;
  }
  const machine = `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model ?? "unknown make"}`;
  const { threads, scale } = options;
  console.log(`${machine}\nThreads: ${threads}. Times are the medians of the runs after a warm-up.`);

  const results: Results = { version: RESULTS_VERSION, machine, threads, scale, suites: {} };
  for (const selected of options.selection) {
    console.log(`\n${selected.suite.title}, scale ${scale}`);
    const result = await measure(selected, options);
    console.log(`\n${report(result)}`);
    if (result.failures.length > 0) process.exitCode = 1;
    results.suites[selected.suite.name] = result;
    if (options.json !== undefined) writeFileSync(options.json, `${JSON.stringify(results)}\n`);
  }
}

try {
  await main();
} catch (error) {
  if (!(error instanceof BenchError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
