import { describe, expect, it, vi } from "vitest";
import { firstDifference } from "../../bench/harness/answers.js";
import { chart } from "../../bench/harness/chart.js";
import { measure } from "../../bench/harness/measure.js";
import { parseOptions } from "../../bench/harness/options.js";
import { report } from "../../bench/harness/report.js";
import type { Engine, Suite } from "../../bench/harness/suite.js";
import { suites } from "../../bench/suites/index.js";

/** A process that gives fixed answers and times. It crashes at a query that it does not know, and hangs at a 0. */
function scripted(name: string, answers: Record<string, number>, times: number[]): Engine {
  const program = `
    const { queries } = JSON.parse(process.argv[1]);
    const send = (reply) => require("node:fs").writeSync(3, JSON.stringify(reply) + "\\n");
    for (const query of queries) {
      const answer = ${JSON.stringify(answers)}[query] ?? process.exit(7);
      if (answer === 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
      send({ kind: "answer", query, answer: [[answer]] });
      for (const wallMs of ${JSON.stringify(times)}) send({ kind: "run", query, run: { wallMs } });
    }
    send({ kind: "done", peakBytes: 5e7 });`;
  return { name, runtime: "node", args: ["-e", program], runs: times.length };
}

async function measured(queries: string[], engines: Engine[], ...flags: string[]) {
  const suite: Suite = {
    name: "scripted",
    title: "Scripted",
    queries,
    engines,
    ratios: [["A", "B"]],
    prepare: async (folder) => folder,
  };
  const options = parseOptions(flags, [suite]);
  const progress = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  const result = await measure(options.selection[0], options);
  progress.mockRestore();
  return result;
}

describe("the benchmark", () => {
  it("drops the times of answers that differ, goes on after a crash, and says so", async () => {
    const result = await measured(
      ["crash", "same", "wrong"],
      [scripted("A", { same: 1, wrong: 2, crash: 3 }, [90, 10, 30]), scripted("B", { same: 1, wrong: 9 }, [20])],
    );
    const text = report(result).replace(/ +/g, " ");
    expect(text).toContain("| crash | 30.0 ms | - | - |\n| same | 30.0 ms | 20.0 ms | 1.50 |\n| wrong | - | - | - |");
    expect(text).toContain("| Geometric mean | 30.0 ms (2 of 3) | 20.0 ms (1 of 3) | 1.50 (1 of 3) |");
    expect(result.failures).toEqual([
      "crash failed in B: its process ended with exit code 7",
      "wrong differs between B and A: row 1 is [9] against [2]",
    ]);
    expect(chart([result])).toMatch(/Scripted \(1 of 3\).*width="480".*30 ms.*width="320".*20 ms/s);
  });

  it("ends a run that takes too long", async () => {
    const result = await measured(["slow"], [scripted("A", { slow: 0 }, [1])], "--timeout", "0.2");
    expect(result.failures).toEqual(["slow failed in A: a run took over 0.2 s"]);
  });

  it("chooses engines by name, and leaves out the suites that have none of them", () => {
    const { selection } = parseOptions(["--engines", "polars,readline"], suites);
    expect(selection.map(({ suite, engines }) => [suite.name, ...engines.map(({ name }) => name)])).toEqual([
      ["h2o", "Polars"],
      ["logs", "readline"],
    ]);
    expect(() => parseOptions(["tpch", "--engines", "polars"], suites)).toThrow('"polars" is not an engine');
    expect(() => parseOptions(["--python", "no-such-python"], suites)).toThrow("cannot import pyspark");
  });

  it.each([
    ["25.522006", 25.522005853257337, true],
    ["42", 42, true],
    ["25.522008", 25.522005853257337, false],
    ["56586554400.730001", "56586554400.730002", false],
    [5e12, 5e12 + 1, false],
    [null, 0, false],
    ["", 0, false],
  ])("holds that %j equals %j: %s", (left, right, equal) => {
    expect(firstDifference([[left]], [[right]]) === undefined).toBe(equal);
  });

  it("chooses suites and queries by name", () => {
    const chosen = (...args: string[]) =>
      parseOptions(args, suites).selection.map(({ suite, queries }) => `${suite.name}: ${queries.join(" ")}`);
    expect(chosen("tpch", "q1", "q6")).toEqual(["tpch: q1 q6"]);
    expect(chosen("paths", "join")).toEqual(["paths-files: join", "paths-cache: join"]);
    expect(chosen("q22")).toEqual(["tpch: q22", "scaling: q22"]);
    expect(() => chosen("tpch", "join")).toThrow('"join" is not a suite');
    expect(() => chosen("--threads", "1.5")).toThrow("--threads takes a whole number");
  });
});
