import { builderOf } from "../../../io/columns/builder.js";
import { readerOf, type ValueReader } from "../../../io/columns/reader.js";
import { takeRows } from "../../../io/columns/take.js";
import type { Batch, Vector } from "../../../io/columns/vector.js";
import type {
  Accumulator,
  CallSite,
  SlidingState,
  WindowFunction,
  WindowRows,
} from "../../../sql/functions/definition.js";
import type { Value, ValueSettings } from "../../../sql/types/value.js";
import { definitionOf } from "../definitions.js";
import { orderOf } from "../sort/order.js";
import { framesOf, runsOf, type SortedRows, type Stretches } from "./frames.js";
import { MovingAggregate } from "./moving-aggregate.js";
import { SlidingAggregate } from "./sliding-aggregate.js";
import type { BoundWindowCall, WindowSpec } from "./spec.js";

/** The rows of whole window partitions, sorted, with a column more for each call. */
export function evaluateWindows(unsorted: Batch, spec: WindowSpec, settings: ValueSettings): Batch {
  const { partitionBy, orderBy, calls } = spec;
  const keys = [...partitionBy.map((position) => ({ position, descending: false, nullsFirst: true })), ...orderBy];
  const { rows, breaks } = orderOf(unsorted, keys);
  const batch = takeRows(unsorted, rows);
  const sorted = { batch, orderBy, partitions: runsOf(breaks, partitionBy.length), peers: runsOf(breaks, keys.length) };
  return {
    length: batch.length,
    columns: [...batch.columns, ...calls.map((call) => evaluateCall(sorted, call, settings))],
  };
}

function evaluateCall(sorted: SortedRows, bound: BoundWindowCall, settings: ValueSettings): Vector {
  const { name, args, type } = bound.call;
  const { columns, length } = sorted.batch;
  const definition = definitionOf(name, "aggregate", "window");
  const site: CallSite = { args, type, settings, partition: 0 };
  const readers = bound.args.map((position) => readerOf(columns[position]));
  const frames = framesOf(sorted, bound.from, bound.to);
  let valueAt: ValueReader;
  if (definition.kind === "window") {
    valueAt = byPartition(definition.prepare(site), sorted, frames, readers);
  } else {
    const filter = bound.filter === undefined ? undefined : readerOf(columns[bound.filter]);
    const moving = movingAggregate(definition.prepare(site), bound, {
      readers,
      filter,
      takesNulls: definition.takesNulls ?? false,
    });
    valueAt = (row) => moving.over(frames.starts[row], frames.ends[row]);
  }
  const builder = builderOf(type, length);
  for (let row = 0; row < length; row++) builder.append(valueAt(row));
  return builder.finish();
}

interface Inputs {
  readonly readers: readonly ValueReader[];
  readonly filter: ValueReader | undefined;
  readonly takesNulls: boolean;
}

function movingAggregate(
  accumulator: Accumulator,
  { from, to }: BoundWindowCall,
  inputs: Inputs,
): MovingAggregate | SlidingAggregate {
  const isWholePartition = from.kind === "unbounded" && to.kind === "unbounded";
  if (!accumulator.sliding || isWholePartition) return new MovingAggregate(accumulator, updater(accumulator, inputs));
  const changer = (times: 1 | -1): ((state: unknown, row: number) => unknown) =>
    updater({ update: (state, ...args) => (state as SlidingState).change(times, ...args) }, inputs);
  return new SlidingAggregate(accumulator.sliding, changer(1), changer(-1));
}

function updater(
  accumulator: Pick<Accumulator, "update">,
  { readers, filter, takesNulls }: Inputs,
): (state: unknown, row: number) => unknown {
  const folding = accumulator as unknown as { update(state: unknown, ...args: Value[]): unknown };
  if (readers.length === 1 && filter === undefined) {
    const [read] = readers;
    return (state, row) => {
      const value = read(row);
      return value === null && !takesNulls ? state : folding.update(state, value);
    };
  }
  return (state, row) => {
    if (filter && filter(row) !== true) return state;
    const values = readers.map((read) => read(row));
    return !takesNulls && values.includes(null) ? state : folding.update(state, ...values);
  };
}

/** Must be asked for each row in turn. */
function byPartition(
  start: ReturnType<WindowFunction["prepare"]>,
  sorted: SortedRows,
  frames: Stretches,
  readers: readonly ValueReader[],
): ValueReader {
  let step: ValueReader = () => null;
  return (row) => {
    const first = sorted.partitions.starts[row];
    if (row === first) step = start(new PartitionRows(sorted, frames, readers, first));
    return step(row - first);
  };
}

class PartitionRows implements WindowRows {
  readonly size: number;

  constructor(
    private readonly sorted: SortedRows,
    private readonly frames: Stretches,
    private readonly readers: readonly ValueReader[],
    private readonly first: number,
  ) {
    this.size = sorted.partitions.ends[first] - first;
  }

  argument(position: number, row: number): Value {
    return this.readers[position](this.first + row);
  }

  peersStart(row: number): number {
    return this.sorted.peers.starts[this.first + row] - this.first;
  }

  peersEnd(row: number): number {
    return this.sorted.peers.ends[this.first + row] - this.first;
  }

  frameStart(row: number): number {
    return this.frames.starts[this.first + row] - this.first;
  }

  frameEnd(row: number): number {
    return Math.max(this.frames.ends[this.first + row] - this.first, this.frameStart(row));
  }
}
