// The messages between the scheduler and an executor.
import type { ClosureParcel } from "../closures/recipe.js";
import type { Step } from "../lineage/step.js";
import type { Parcel } from "../serialization/parcel.js";
import type { Failure } from "./failure.js";

/** One source of chunks in a task. `inputs` are indexes of later instructions; the first is the task's output. */
export type Instruction =
  | { readonly kind: "elements"; readonly elements: readonly unknown[] }
  | { readonly kind: "parcel"; readonly parcel: ClosureParcel }
  | { readonly kind: "blocks"; readonly blocks: readonly unknown[] }
  | { readonly kind: "concat"; readonly inputs: number[] }
  | { readonly kind: "pipeline"; readonly pipeline: number; readonly partition: number; readonly inputs: number[] }
  /** Without an input when the executor is known to hold the partition. */
  | { readonly kind: "cache"; readonly cache: number; readonly partition: number; readonly inputs: number[] };

/** A stage's steps. Pipeline `i` is the next `lengths[i]` of them. */
export type Program = { readonly lengths: readonly number[] } & (
  | { readonly steps: readonly Step[] }
  | { readonly parcel: ClosureParcel }
);

export interface TaskOrder {
  /** Counts up for each executor. */
  readonly serial: number;
  readonly stage: number;
  readonly attempt: number;
  readonly instructions: readonly Instruction[];
  readonly movesBuffers: boolean;
}

export interface Request {
  /** Stages, caches and broadcasts that are no longer needed. */
  readonly forget: readonly number[];
  readonly broadcasts?: readonly [id: number, parcel: ClosureParcel][];
  /** Classes of the objects in the shuffle blocks that the stage reads. */
  readonly classes?: ClosureParcel | undefined;
  /** Sent with the first task of a stage. */
  readonly program?: Program | undefined;
  readonly task?: TaskOrder;
}

export interface Reply {
  readonly elements: unknown[];
  readonly failure?: Failure;
  /** A `Map` of what was added to each accumulator. */
  readonly totals?: Parcel | undefined;
  readonly classes: readonly number[];
  readonly stored: readonly [cache: number, partition: number][];
  readonly milliseconds: number;
  /** Of the buffers that were moved. */
  readonly bytes: number;
}

/** A task is cancelled when `flags[serial % CANCEL_SLOTS]` holds its serial. */
export const CANCEL_SLOTS = 16;
