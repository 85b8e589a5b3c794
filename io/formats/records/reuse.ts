import { Arena } from "../../binary/arena.js";
import { withValuesIn } from "../../binary/memory.js";
import { Spare } from "../../binary/spare.js";

/** For less text than this, loading a kernel takes longer than it saves. */
export const KERNEL_TEXT_BYTES = 256 * 1024;

const spareArena = new Spare(() => new Arena());

/** The memory of a reader's vectors, which is used again for each batch if batches are only lent. */
export class BatchMemory {
  private readonly arena: Arena | undefined;

  constructor(lendsBatches: boolean | undefined) {
    this.arena = lendsBatches ? spareArena.take() : undefined;
  }

  /** Runs the parsing of one batch, which may overwrite the one before. */
  next<Result>(parse: () => Result): Result {
    this.arena?.reset();
    return withValuesIn(this.arena, parse);
  }

  release(): void {
    spareArena.giveBack(this.arena);
  }
}
