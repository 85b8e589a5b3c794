import type { SlidingState } from "../../../sql/functions/definition.js";
import type { Value } from "../../../sql/types/value.js";

/** An aggregate over a frame whose ends only move forward, for states that can take a row back out. */
export class SlidingAggregate {
  private start = 0;
  private end = 0;
  private state: SlidingState;
  private result: Value | undefined;

  constructor(
    private readonly newState: () => SlidingState,
    private readonly enter: (state: SlidingState, row: number) => unknown,
    private readonly leave: (state: SlidingState, row: number) => unknown,
  ) {
    this.state = newState();
  }

  over(start: number, givenEnd: number): Value {
    const end = Math.max(start, givenEnd);
    if (start === this.start && end === this.end && this.result !== undefined) return this.result;
    if (start >= this.end) {
      this.state = this.newState();
      this.start = this.end = start;
    }
    for (; this.start < start; this.start++) this.leave(this.state, this.start);
    for (; this.end < end; this.end++) this.enter(this.state, this.end);
    this.result = this.state.result();
    return this.result;
  }
}
