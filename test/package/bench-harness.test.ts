import { describe, expect, it, vi } from "vitest";
import { firstDifference } from "../../bench/harness/answers.js";
import { measure } from "../../bench/harness/measure.js";
import { parseOptions } from "../../bench/harness/options.js";
import { report } from "../../bench/harness/report.js";
import type { Engine, Suite } from "../../bench/harness/suite.js";
import { suites } from "../../bench/suites/index.js";

/** A process that gives fixed answers and times, and crashes at a query that it does not know. */
function scripted(name: string, answers: Record<string, number>, times: number[]): Engine {
  const program = `
    const { kind, queries } = JSON.parse(process.argv[1]);
    const send = (reply) => require("node:fs").writeSync(3, JSON.stringify(reply) + "\\n");
    const runs = ${JSON.stringify(times)}.map((wallMs) => ({ wallMs }));
    for (const query of queries) {
      send({ kind, query, runs, answer: [[${JSON.stringify(answers)}[query] ?? process.exit(7)]] });
    }
    send({ kind: "done", peakBytes: 5e7 });`;
  return { name, command: [process.execPath, "-e", program] };
}

describe("the benchmark", () => {
  it("times only the queries whose answers agree, and says so", async () => {
    const suite: Suite = {
      name: "scripted",
      title: "Scripted",
      queries: ["same", "wrong", "crash"],
      engines: [
        scripted("A", { same: 1, wrong: 2, crash: 3 }, [90, 10, 30]),
        scripted("B", { same: 1, wrong: 9 }, [20]),
      ],
      ratios: [["A", "B"]],
      prepare: (folder) => folder,
    };
    const progress = vi.spyOn(process.stdout, "write").mockReturnValue(true);
    const result = await measure(suite, suite.queries, parseOptions([], [suite]));
    progress.mockRestore();
    const text = report(suite, suite.queries, result).replace(/ +/g, " ");
    expect(text).toContain("| same | 30.0 ms | 20.0 ms | 1.50 |\n| wrong | - | - | - |\n| crash | - | - | - |");
    expect(text).toContain("| Geometric mean (only 1 of 3) | 30.0 ms | 20.0 ms | 1.50 |\n| Peak memory | 50 MB |");
    expect(result.failures).toEqual([
      "B failed at crash: its process ended with exit code 7",
      "wrong differs between B and A: row 1 is [9] against [2]",
    ]);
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
    expect(chosen("q22")).toEqual(["tpch: q22"]);
    expect(() => chosen("tpch", "join")).toThrow('"join" is not a suite');
    expect(() => chosen("--threads", "1.5")).toThrow("--threads takes a whole number");
  });
});
