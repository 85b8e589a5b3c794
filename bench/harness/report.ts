import type { SuiteResult } from "./measure.js";
import type { Suite } from "./suite.js";

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** A figure that was not measured is NaN, and so is every ratio of it. */
function figure(value: number, digits: number, unit = ""): string {
  return Number.isNaN(value) ? "-" : value.toFixed(digits) + unit;
}

function markdownTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const rule = widths.map((width, column) => (column === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  const lines = [rows[0], rule, ...rows.slice(1)].map((row) => {
    const cells = row.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column])));
    return `| ${cells.join(" | ")} |`;
  });
  return lines.join("\n");
}

/** The table of times, ratios and memory, followed by whatever failed. */
export function report(suite: Suite, queries: readonly string[], result: SuiteResult): string {
  const engines = suite.engines.map((engine) => engine.name);
  const row = (label: string, of: (engine: string) => number, digits: number, unit: string): string[] => [
    label,
    ...engines.map((engine) => figure(of(engine), digits, unit)),
    ...suite.ratios.map(([numerator, denominator]) => figure(of(numerator) / of(denominator), 2)),
  ];
  const time = (engine: string, query: string): number => {
    const runs = result.engines[engine].runs[query];
    return runs === undefined ? Number.NaN : median(runs.map((run) => run.wallMs));
  };
  const timed = queries.filter((query) => engines.every((engine) => !Number.isNaN(time(engine, query))));
  const coverage = timed.length === queries.length ? "" : ` (only ${timed.length} of ${queries.length})`;
  const table = markdownTable([
    ["Query", ...engines, ...suite.ratios.map((pair) => pair.join(" / "))],
    ...queries.map((query) => row(query, (engine) => time(engine, query), 1, " ms")),
    row(`Geometric mean${coverage}`, (engine) => geometricMean(timed.map((query) => time(engine, query))), 1, " ms"),
    row("Peak memory", (engine) => (result.engines[engine].peakBytes ?? Number.NaN) / 1e6, 0, " MB"),
  ]);
  return [table, ...result.failures].join("\n\n");
}
