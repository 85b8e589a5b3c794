import { type Key, keyOf } from "../../../sql/types/compare.js";
import { type DataType, field, structType } from "../../../sql/types/data-type.js";
import type { Value } from "../../../sql/types/value.js";

/** One call's result, which is `undefined` until it is known. */
export interface Answer {
  value: Value | undefined;
}

interface Entry {
  readonly answers: Answer[];
  read: number;
}

/**
 * The results of one call site, so that rows can be run again without calling again. The nth call of a pass with some
 * arguments gets the nth result for them, so equal rows still have a call each.
 */
export class CallLog {
  private readonly entries = new Map<Key, Entry>();
  private readonly keyOfArguments: (values: readonly Value[]) => Key;

  constructor(types: readonly DataType[]) {
    this.keyOfArguments = keyOf(structType(types.map((type) => field("argument", type))));
  }

  /** The logged answer, or else what `ask` gives, which is logged. */
  answer(values: readonly Value[], ask: () => Answer): Answer {
    const key = this.keyOfArguments(values);
    const entry = this.entries.get(key) ?? { answers: [], read: 0 };
    this.entries.set(key, entry);
    if (entry.read === entry.answers.length) entry.answers.push(ask());
    return entry.answers[entry.read++];
  }

  rewind(): void {
    for (const entry of this.entries.values()) entry.read = 0;
  }

  clear(): void {
    this.entries.clear();
  }
}
