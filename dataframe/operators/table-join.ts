import type { TaskContext } from "../../core-rdd/engine.js";
import { type Allocate, ownMemory } from "../../io/columns/layout.js";
import { repeated, take } from "../../io/columns/take.js";
import { BATCH_ROWS, type Batch } from "../../io/columns/vector.js";
import type { ColumnRef } from "../../sql/plan/expr.js";
import { Pipeline } from "../codegen/pipeline.js";
import type { Evaluation } from "../codegen/row.js";
import type { Probe, ProbeStep } from "../codegen/steps/step.js";
import { buildJoinTable, type JoinTable } from "../kernels/join/table.js";

export interface JoinArgs {
  readonly probe: Probe;
  readonly probeColumns: readonly ColumnRef[];
  /** Rows of the table without a match are given too, as a right or full join needs. */
  readonly keepsBuildRows: boolean;
  readonly output: readonly ColumnRef[];
  readonly evaluation: Evaluation;
}

/** The table of a probe's build side, whose batch has `buildColumns` and then the hash of the keys. */
export function tableFor({ keys, buildColumns }: Probe, hashed: Batch, allocate: Allocate = ownMemory): JoinTable {
  return buildJoinTable(
    hashed,
    keys.map(({ build, operator }) => ({
      position: buildColumns.findIndex(({ id }) => id === build.id),
      matchesNull: operator === "<=>",
    })),
    allocate,
  );
}

/** A join against a table that only this task has. */
export class TableJoin {
  private readonly table: JoinTable;
  private readonly matched: Uint8Array | undefined;
  private readonly pipeline: Pipeline;

  constructor(
    private readonly args: JoinArgs,
    hashed: Batch,
    context: TaskContext,
  ) {
    const { probe, probeColumns, output, evaluation } = args;
    this.table = tableFor(probe, hashed);
    this.matched = args.keepsBuildRows ? new Uint8Array(hashed.length) : undefined;
    const step: ProbeStep = { ...probe, kind: "probe", table: { value: this.table }, matched: this.matched };
    const sink = { kind: "output", columns: output } as const;
    this.pipeline = new Pipeline({ input: probeColumns, steps: [step], sink, evaluation }, context);
  }

  push(batch: Batch): Iterable<Batch> | AsyncIterable<Batch> {
    return this.pipeline.feed(batch);
  }

  /** The table's rows without a match, where the join keeps them. */
  finish(): Iterable<Batch> {
    const { matched, args } = this;
    if (matched === undefined) return [];
    return padded(this.table.rows, args.probe.buildColumns, rowsWhere(matched, 0), args.output);
  }
}

export function rowsWhere(flags: Uint8Array, wanted: number): Int32Array {
  return new Int32Array(flags.length).map((_, row) => row).filter((row) => flags[row] === wanted);
}

/** Rows of one side as rows of the join, with nulls for the columns that the side lacks. */
export function* padded(
  side: Batch,
  columns: readonly ColumnRef[],
  rows: Int32Array,
  output: readonly ColumnRef[],
): Generator<Batch> {
  const vectors = new Map(columns.map(({ id }, position) => [id, side.columns[position]]));
  for (let from = 0; from < rows.length; from += BATCH_ROWS) {
    const some = rows.subarray(from, from + BATCH_ROWS);
    const taken = output.map(({ id, type }) => {
      const vector = vectors.get(id);
      return vector ? take(vector, some) : repeated(type, null, some.length);
    });
    yield { length: some.length, columns: taken };
  }
}
