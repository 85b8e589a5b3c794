import { geometricMean, type SuiteResult, wallMs } from "./results.js";

interface Column {
  readonly heading: string;
  /** One for each query. */
  readonly values: readonly number[];
  readonly text: (value: number) => string;
  readonly memory: string;
}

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

function columnsOf(result: SuiteResult): Column[] {
  const { engines, queries } = result;
  const megabytes = (engine: string): number => (engines[engine].peakBytes ?? Number.NaN) / 1e6;
  const times = Object.keys(engines).map(
    (engine): Column => ({
      heading: engine,
      values: queries.map((query) => wallMs(result, engine, query)),
      text: (value) => figure(value, 1, " ms"),
      memory: figure(megabytes(engine), 0, " MB"),
    }),
  );
  const measured = result.ratios.filter((pair) => pair.every((engine) => engine in engines));
  const ratios = measured.map(
    ([numerator, denominator]): Column => ({
      heading: `${numerator} / ${denominator}`,
      values: queries.map((query) => wallMs(result, numerator, query) / wallMs(result, denominator, query)),
      text: (value) => figure(value, 2),
      memory: figure(megabytes(numerator) / megabytes(denominator), 2),
    }),
  );
  return [...times, ...ratios];
}

function meanOf({ values, text }: Column): string {
  const known = values.filter((value) => !Number.isNaN(value));
  const coverage = known.length === values.length ? "" : ` (${known.length} of ${values.length})`;
  return text(geometricMean(known)) + coverage;
}

/** The table of times, ratios and memory, followed by whatever failed. */
export function report(result: SuiteResult): string {
  const columns = columnsOf(result);
  const table = markdownTable([
    ["Query", ...columns.map((column) => column.heading)],
    ...result.queries.map((query, index) => [query, ...columns.map((column) => column.text(column.values[index]))]),
    ["Geometric mean", ...columns.map(meanOf)],
    ["Peak memory", ...columns.map((column) => column.memory)],
  ]);
  return [table, ...result.failures].join("\n\n");
}
