import { writeUtf8 } from "../../io/columns/utf8.js";

const MOST_BYTES_PER_UNIT = 3;

/** Holds one string at a time as UTF-8, followed by the byte at which a tokenizer stops. */
export class TextBuffer {
  bytes = new Uint8Array(0);
  end = 0;
  private room = new Uint8Array(256);

  constructor(private readonly terminator: number) {}

  fill(text: string): void {
    const most = text.length * MOST_BYTES_PER_UNIT + 1;
    if (most > this.room.length) this.room = new Uint8Array(most);
    this.end = writeUtf8(text, this.room, 0);
    this.room[this.end] = this.terminator;
    // A tokenizer copies all of its bytes to remove an escape.
    this.bytes = this.room.subarray(0, this.end + 1);
  }
}
