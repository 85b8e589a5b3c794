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
}

/** The partial phase passes its groups on at this many, which keeps its table in the cache and its memory bounded. */
const MOST_PARTIAL_GROUPS = 100_000;

export class AggregateSink implements Sink {
  private readonly states: GroupStates;
  private readonly table: GroupTable;

  constructor(
    private readonly spec: AggregateSpec,
    task: TaskScope,
  ) {
    this.states = new GroupStates(spec.calls, task.evaluation.settings, task.partition);
    this.table = new GroupTable(
      spec.keys.map((key) => key.type),
      this.states,
    );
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
    return isBounded ? "false" : `${row.code.constant(this.table)}.size >= ${MOST_PARTIAL_GROUPS}`;
  }

  drain(): Iterable<Batch> {
    return this.spec.states === undefined && this.table.size >= MOST_PARTIAL_GROUPS ? this.finish() : [];
  }

  finish(): Iterable<Batch> {
    const length = this.table.size;
    const results = this.states.toVectors(length, this.spec.states === undefined ? "state" : "result");
    const batch = { length, columns: [...this.table.keyVectors(), ...results] };
    this.table.clear();
    return inBatches(batch);
  }
}
