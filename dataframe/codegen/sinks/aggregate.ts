import { inBatches } from "../../../io/columns/slice.js";
import type { Batch } from "../../../io/columns/vector.js";
import type { AggregateCall, ColumnRef, Expr } from "../../../sql/plan/expr.js";
import { GroupStates } from "../../kernels/aggregate/group-states.js";
import { GroupTable } from "../../kernels/aggregate/group-table.js";
import type { Row, TaskScope } from "../row.js";
import { emitGroupLookup } from "./group-lookup.js";
import type { Sink } from "./sink.js";
import { emitUpdates } from "./updates.js";

/** Gives the keys and then a column for each call: its state in the partial phase, and its result in the final one. */
export interface AggregateSpec {
  readonly kind: "aggregate";
  readonly keys: readonly Expr[];
  readonly calls: readonly AggregateCall[];
  /** The partial phase's columns for `calls`. With them, this is the final phase. */
  readonly states?: readonly ColumnRef[] | undefined;
  readonly expectedGroups?: number;
}

/** The partial phase first asks whether it is worth its table at this many groups, which stay in the cache. */
const FIRST_REVIEW_GROUPS = 2 ** 15;
/** With fewer visits for each group than this, groups so seldom come back that keeping them saves nothing. */
const LEAST_VISITS_PER_GROUP = 1.04;
/** A state such as a list grows with its rows, by an amount that can only be guessed. */
const GUESSED_BYTES_PER_ROW = 32;

export class AggregateSink implements Sink {
  private readonly states: GroupStates;
  private readonly table: GroupTable;
  private reviewAt = FIRST_REVIEW_GROUPS;
  private rows = 0;

  constructor(
    private readonly spec: AggregateSpec,
    task: TaskScope,
    private readonly memoryBytes: number,
  ) {
    this.states = new GroupStates(spec.calls, task.evaluation.settings, task.partition);
    this.table = new GroupTable(
      spec.keys.map((key) => key.type),
      this.states,
    );
    this.table.reserve(spec.expectedGroups ?? 0);
  }

  emit(row: Row): void {
    const { code } = row;
    const { keys, states } = this.spec;
    const numbers = code.state(`${code.constant(this.states)}.numbers`);
    const operands = keys.map((key) => row.emit(key));
    const onGrowth = `${numbers} = ${code.constant(this.states)}.numbers;`;
    const group = keys.length === 0 ? "0" : emitGroupLookup(code, this.table, operands, onGrowth);
    emitUpdates(row, { states: this.states, numbers, group, merged: states });
  }

  shouldPause(row: Row): string {
    const isBounded = !row.multiplies || this.spec.states !== undefined;
    return isBounded
      ? "false"
      : `${row.code.constant(this.table)}.size >= ${row.code.hoist(`${row.code.constant(this)}.reviewAt`)}`;
  }

  drain(rows: number): Iterable<Batch> {
    const { table, states } = this;
    if (this.spec.states !== undefined) return [];
    this.rows += rows;
    const bytes = table.bytes + this.rows * states.growing * GUESSED_BYTES_PER_ROW;
    if (bytes > this.memoryBytes / 4) return this.finish();
    if (table.size < this.reviewAt) return [];
    if (table.visits < table.size * LEAST_VISITS_PER_GROUP) return this.finish();
    this.reviewAt = table.size * 2;
    return [];
  }

  finish(): Iterable<Batch> {
    const length = this.table.size;
    const results = this.states.toVectors(length, this.spec.states === undefined ? "state" : "result");
    const batch = { length, columns: [...this.table.keyVectors(), ...results] };
    this.table.clear();
    this.rows = 0;
    return inBatches(batch);
  }
}
