import type { Reply, TaskOrder } from "../executor/protocol.js";
import { nextId } from "../ids.js";
import { resultTooLarge } from "../storage/result-limit.js";
import type { ShuffleOutput, ShuffleStore } from "./shuffle-store.js";

/** What one attempt at a task is told about its output. */
export type Terms = Pick<TaskOrder, "movesBuffers" | "room" | "shuffleFolder">;

/** Where the output of a stage's tasks goes. Each attempt gets terms, and is then accepted or discarded. */
export interface Destination {
  terms(): Terms;
  accept(partition: number, reply: Reply, terms: Terms): void;
  discard(terms: Terms): void;
}

export function intoResults(results: Map<number, unknown[]>, limit: number, movesBuffers: boolean): Destination {
  let room = limit;
  return {
    terms: () => ({ movesBuffers, room, shuffleFolder: undefined }),
    accept(partition, { elements, bytes }) {
      room -= bytes;
      if (room < 0) throw resultTooLarge(limit);
      results.set(partition, elements);
    },
    discard() {},
  };
}

/** The tasks that may be under way at once share the room that is left. */
export function intoShuffle(store: ShuffleStore, output: ShuffleOutput, tasksAtOnce: number): Destination {
  return {
    terms: () => ({ movesBuffers: true, room: store.room / tasksAtOnce, shuffleFolder: `shuffle-${nextId()}` }),
    accept: (partition, reply, { shuffleFolder }) => store.add(output, partition, reply, shuffleFolder as string),
    discard: ({ shuffleFolder }) => store.discard(shuffleFolder as string),
  };
}
