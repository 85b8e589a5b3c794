import { repeated, take } from "../../io/columns/take.js";
import { BATCH_ROWS, type Batch } from "../../io/columns/vector.js";
import type { ColumnRef } from "../../sql/plan/expr.js";
import { INT } from "../../sql/types/data-type.js";
import type { Evaluation } from "../codegen/row.js";
import type { Probe, ProbeStep } from "../codegen/steps/step.js";
import { buildJoinTable, type JoinTable } from "../kernels/join/table.js";
import { wholePartition } from "./batches.js";
import type { Operator } from "./operator.js";
import { pipeline } from "./streaming.js";

interface ShuffledJoinArgs {
  readonly probe: Probe;
  readonly probeColumns: readonly ColumnRef[];
  /** Rows of the table without a match are given too, as a right or full join needs. */
  readonly keepsBuildRows: boolean;
  readonly output: readonly ColumnRef[];
  readonly evaluation: Evaluation;
}

/** The table of a probe's build side, whose batch has `buildColumns` and then the hash of the keys. */
export function tableFor({ keys, buildColumns }: Probe, hashed: Batch): JoinTable {
  return buildJoinTable(
    hashed,
    keys.map(({ build, operator }) => ({
      position: buildColumns.findIndex(({ id }) => id === build.id),
      matchesNull: operator === "<=>",
    })),
  );
}

/** Joins one partition of the probe side with the same partition of the build side. */
export const shuffledJoin: Operator<ShuffledJoinArgs> = async function* (args, [probeSide, buildSide], context) {
  const { probe, output, evaluation } = args;
  const table = tableFor(probe, await wholePartition(buildSide, [...probe.buildColumns.map(({ type }) => type), INT]));
  const matched = args.keepsBuildRows ? new Uint8Array(table.rows.length) : undefined;
  const step: ProbeStep = { ...probe, kind: "probe", table: { value: table }, matched };
  const sink = { kind: "output", columns: output } as const;
  yield* pipeline({ input: args.probeColumns, steps: [step], sink, evaluation }, [probeSide], context);
  if (matched) yield* unmatchedRows(args, table.rows, matched);
};

function* unmatchedRows({ probe, output }: ShuffledJoinArgs, build: Batch, matched: Uint8Array): Generator<Batch> {
  const vectors = new Map(probe.buildColumns.map(({ id }, position) => [id, build.columns[position]]));
  const unmatched = Int32Array.from(matched.keys()).filter((row) => matched[row] === 0);
  for (let from = 0; from < unmatched.length; from += BATCH_ROWS) {
    const rows = unmatched.subarray(from, from + BATCH_ROWS);
    const columns = output.map(({ id, type }) => {
      const vector = vectors.get(id);
      return vector ? take(vector, rows) : repeated(type, null, rows.length);
    });
    yield { length: rows.length, columns };
  }
}
