// A file in cases/ has one query on a line, and on the next line what the server answered: `= ` and the names and rows
// as JSON, or `= error`. `RECORD=1 npm run test:services -- dialects` writes the answers.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export type Cell = string | null;
/** The names of the columns, then the rows. */
export type Answer = Cell[][] | "error";

export const DIALECTS = ["postgresql", "mysql"] as const;

export const caseFile = (dialect: string) => fileURLToPath(new URL(`cases/${dialect}.sql`, import.meta.url));

export const isQuery = (line: string) => line !== "" && !/^(--|=) /.test(line);

export function casesOf(dialect: string) {
  const lines = readFileSync(caseFile(dialect), "utf8").split("\n");
  return lines.flatMap((query, i) => {
    if (!isQuery(query)) return [];
    const recorded = lines[i + 1].slice(2);
    return { query, answer: (recorded.startsWith("[") ? JSON.parse(recorded) : "error") as Answer };
  });
}

/** Rows that the query does not order are sorted. */
export function inStableOrder(query: string, [names, ...rows]: Cell[][]) {
  const isOrdered = /ORDER BY(?:[^()]|\((?:[^()]|\([^()]*\))*\))*$/.test(query);
  const text = (row: Cell[]) => JSON.stringify(row);
  return [names, ...(isOrdered ? rows : rows.toSorted((a, b) => (text(a) < text(b) ? -1 : 1)))];
}
