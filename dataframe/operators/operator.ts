import type { TaskContext } from "../../core-rdd/engine.js";
import type { Batch } from "../../io/columns/vector.js";

/** What one task does: plain-data arguments, and a stream from each input partition to its own. */
export type Operator<Args, Out = Batch, In = Batch> = (
  args: Args,
  inputs: readonly AsyncIterable<In>[],
  context: TaskContext,
) => AsyncIterable<Out>;
