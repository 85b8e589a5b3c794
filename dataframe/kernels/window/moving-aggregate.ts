import type { Accumulator } from "../../../sql/functions/definition.js";
import type { Value } from "../../../sql/types/value.js";

/**
 * An aggregate over a frame whose ends only move forward, at a constant number of steps a row whatever its width, and
 * with no need to take a row back out. The frame is an older part, kept as a state for each of its suffixes, and a
 * newer part, kept as one running state. When the older part runs out, the newer one takes its place.
 */
export class MovingAggregate {
  private start = 0;
  private middle = 0;
  private end = 0;
  /** The state of the rows from `middle - 1 - i` up to `middle`. */
  private suffixes: unknown[] = [];
  private running: unknown;
  private result: Value | undefined;

  constructor(
    private readonly accumulator: Accumulator,
    private readonly update: (state: unknown, row: number) => unknown,
  ) {
    this.running = accumulator.initial();
  }

  over(start: number, givenEnd: number): Value {
    const end = Math.max(start, givenEnd);
    if (start === this.start && end === this.end && this.result !== undefined) return this.result;
    if (start > this.middle) this.turnOver(start);
    for (; this.end < end; this.end++) this.running = this.update(this.running, this.end);
    this.start = start;
    this.result = this.accumulator.finish(this.whole());
    return this.result;
  }

  private turnOver(start: number): void {
    const { accumulator } = this;
    this.end = this.middle = Math.max(this.end, start);
    this.running = accumulator.initial();
    if (this.suffixes.length > 0) this.suffixes = [];
    for (let row = this.middle - 1; row >= start; row--) {
      const own = this.update(accumulator.initial(), row);
      this.suffixes.push(this.suffixes.length === 0 ? own : accumulator.merge(own, this.suffixes.at(-1)));
    }
  }

  private whole(): unknown {
    if (this.start === this.middle) return this.running;
    const { accumulator } = this;
    const older = accumulator.merge(accumulator.initial(), this.suffixes[this.middle - 1 - this.start]);
    return accumulator.merge(older, this.running);
  }
}
