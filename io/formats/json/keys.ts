import { equalBytes, viewOf } from "../../columns/bytes.js";
import { encodeUtf8 } from "../../columns/utf8.js";
import { END, START, STRING_TOKEN, type Tape } from "./tape.js";

/** In place of the key before an object's first. */
export const NO_KEY = -1;

/** Numbers the keys of the objects at one place in the records. Keys mostly repeat their order, so few are decoded. */
export class KeyTable {
  readonly names: string[] = [];
  private readonly spellings: DataView[] = [];
  private readonly lengths: number[] = [];
  private readonly numbers = new Map<string, number>();
  /** For each key's number plus one, the key that followed it last. */
  private readonly followers: number[] = [NO_KEY];

  /** Keys past the first `limit` are not remembered, and all have the number `NO_KEY`. */
  constructor(private readonly limit: number) {}

  numberOf(tape: Tape, key: number, previous: number): number {
    const { slots } = tape;
    const guess = this.followers[previous + 1];
    if (guess !== NO_KEY && slots[key] === STRING_TOKEN) {
      const start = slots[key + START];
      const end = slots[key + END];
      if (end - start === this.lengths[guess] && equalBytes(tape.view, start, end, this.spellings[guess], 0))
        return guess;
    }
    const number = this.add(tape.textOf(key));
    this.followers[previous + 1] = number;
    return number;
  }

  add(name: string): number {
    const known = this.numbers.get(name);
    if (known !== undefined) return known;
    if (this.names.length >= this.limit) return NO_KEY;
    this.numbers.set(name, this.names.length);
    const spelling = encodeUtf8(name);
    this.spellings.push(viewOf(spelling));
    this.lengths.push(spelling.length);
    this.followers.push(NO_KEY);
    return this.names.push(name) - 1;
  }
}
