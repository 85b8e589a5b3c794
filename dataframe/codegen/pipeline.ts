import type { TaskContext } from "../../core-rdd/engine.js";
import type { Batch } from "../../io/columns/vector.js";
import type { ColumnRef } from "../../sql/plan/expr.js";
import { Code, type Kernel } from "./code.js";
import { emitExpr } from "./expressions/emit.js";
import { type Evaluation, Row, TaskScope } from "./row.js";
import { generalShape, shapeOf } from "./shape.js";
import { AggregateSink, type AggregateSpec } from "./sinks/aggregate.js";
import { OutputSink, type OutputSpec } from "./sinks/output.js";
import type { Sink } from "./sinks/sink.js";
import { emitStep } from "./steps/emit.js";
import type { Step } from "./steps/step.js";

/** Row-wise operators and what takes their rows, as plain data. */
export interface PipelineSpec {
  readonly input: readonly ColumnRef[];
  readonly steps: readonly Step[];
  readonly sink: OutputSpec | AggregateSpec;
  readonly evaluation: Evaluation;
  /** An input batch's buffers are written to again once the next is asked for. */
  readonly isLent?: boolean;
}

type TaskLimits = Pick<TaskContext, "partition" | "memoryBytes">;

/** Past this many kernels, batches are brought to one shape, because compiling more would cost more than it saves. */
const MOST_SHAPES = 6;

/** One task's run of a pipeline. It writes one fused loop for each shape of batch that it meets. */
export class Pipeline {
  private readonly kernels = new Map<string, Kernel>();
  private readonly task: TaskScope;
  private readonly sink: Sink;

  constructor(
    private readonly spec: PipelineSpec,
    { partition, memoryBytes }: TaskLimits = { partition: 0, memoryBytes: Number.POSITIVE_INFINITY },
  ) {
    this.task = new TaskScope(spec.evaluation, partition);
    this.sink =
      spec.sink.kind === "output"
        ? new OutputSink(spec.sink, spec.isLent ?? false)
        : new AggregateSink(spec.sink, this.task, memoryBytes);
  }

  *push(given: Batch): Generator<Batch> {
    if (given.length === 0) return;
    const isKnown = this.kernels.size < MOST_SHAPES || this.kernels.has(shapeOf(given));
    const batch = isKnown ? given : generalShape(given);
    const shape = shapeOf(batch);
    const kernel = this.kernels.get(shape) ?? this.generate(batch);
    this.kernels.set(shape, kernel);
    for (let from = 0; from < batch.length; ) {
      const next = kernel(batch, from);
      yield* this.sink.drain(next - from);
      from = next;
    }
  }

  finish(): Iterable<Batch> {
    return this.sink.finish();
  }

  private generate(sample: Batch): Kernel {
    const code = new Code();
    const row = new Row(code, this.task, emitExpr);
    const next = code.state("from");
    const head = code.reserveLine();
    code.open("");
    row.bindBatch(this.spec.input, "batch", sample, { index: code.define(next), padded: false });
    for (const step of this.spec.steps) emitStep(row, step);
    this.sink.emit(row);
    head(`for (; ${next} < ${code.hoist("batch.length")} && !(${this.sink.shouldPause(row)}); ${next}++)`);
    return code.compile(next);
  }
}
