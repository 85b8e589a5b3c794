import { geometricMean, type SuiteResult, wallMs } from "./results.js";

const WIDTH = 760;
const MARGIN = 16;
const BARS_LEFT = 170;
const LONGEST_BAR = 480;
const ROW_HEIGHT = 22;

/** The engines that are flintframe with its default settings. */
const OURS = new Set(["flintframe", "DataFrame"]);

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${milliseconds.toFixed(0)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
}

/** One suite's rows, from the top: its title, then a bar for each engine over the queries that all of them finished. */
function rowsOf(result: SuiteResult): string[] {
  const engines = Object.keys(result.engines);
  const shared = result.queries.filter((query) => engines.every((engine) => query in result.engines[engine].runs));
  const coverage = shared.length === result.queries.length ? "" : ` (${shared.length} of ${result.queries.length})`;
  const title = `<text x="${MARGIN}" font-weight="600">${escaped(result.title)}${coverage}</text>`;
  if (shared.length === 0) return [title];
  const means = engines.map((engine) => geometricMean(shared.map((query) => wallMs(result, engine, query))));
  const bars = engines.map((engine, index) => {
    const length = Math.max(1, Math.round((means[index] / Math.max(...means)) * LONGEST_BAR));
    const fill = OURS.has(engine) ? "#d9531e" : "#8c96a3";
    return [
      `<text x="${BARS_LEFT - 8}" text-anchor="end">${escaped(engine)}</text>`,
      `<rect x="${BARS_LEFT}" y="-12" width="${length}" height="15" fill="${fill}"/>`,
      `<text x="${BARS_LEFT + length + 6}">${duration(means[index])}</text>`,
    ].join("");
  });
  return [title, ...bars];
}

/** An SVG picture. Each suite has a scale of its own, which starts at zero. */
export function chart(results: readonly SuiteResult[]): string {
  const caption = "Geometric mean of each suite's times. Shorter is faster.";
  const rows = [...results.flatMap((result) => [...rowsOf(result), ""]), `<text x="${MARGIN}">${caption}</text>`];
  const height = (rows.length + 1) * ROW_HEIGHT;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}"`,
    '  role="img" font-family="system-ui, sans-serif" font-size="13" fill="#1f2328">',
    `<title>${caption}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...rows.flatMap((row, index) => (row ? `<g transform="translate(0 ${(index + 1) * ROW_HEIGHT})">${row}</g>` : [])),
    "</svg>\n",
  ].join("\n");
}
