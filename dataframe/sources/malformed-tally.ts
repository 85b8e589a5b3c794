import type { Accumulator } from "../../core-rdd/accumulator.js";

/** Has one line of JSON for each task that met malformed rows: how many, and where the first was. */
export type MalformedTally = Accumulator<string>;

export interface Malformed {
  rows: number;
  readonly firstPlace: string;
}

export function addMalformed(tally: MalformedTally, malformed: Malformed): void {
  tally.add(`${JSON.stringify(malformed)}\n`);
}

/** Empties the tally, and describes what it held. */
export function malformedWarning(tally: MalformedTally): string | undefined {
  const lines = tally.value.split("\n").slice(0, -1);
  if (lines.length === 0) return undefined;
  tally.value = "";
  const reports = lines.map((line) => JSON.parse(line) as Malformed);
  const rows = reports.reduce((sum, report) => sum + report.rows, 0);
  const [place] = reports.map(({ firstPlace }) => firstPlace).sort(new Intl.Collator("en", { numeric: true }).compare);
  return (
    `${rows} malformed ${rows === 1 ? "row was" : "rows were"} read with nulls for what did not fit, first at ${place}. ` +
    "Set the option `mode` to FAILFAST to stop at such a row, or to DROPMALFORMED to leave it out."
  );
}
