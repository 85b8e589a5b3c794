import { Cursor } from "../../../binary/cursor.js";
import { damaged } from "../../../binary/damage.js";
import { withRoom } from "../../../binary/memory.js";
import { BATCH_ROWS } from "../../../columns/vector.js";
import { writeExact } from "../../../columns/words.js";
import { LONGEST_RUN, Run, WIDTHS } from "../model.js";

const scratch = new Int32Array(LONGEST_RUN * 2);

/** Decodes either version of ORC's run-length encoding into 64-bit integers, as pairs of words. */
export class IntegerDecoder {
  private readonly cursor: Cursor;
  private readonly run = new Int32Array(LONGEST_RUN * 2);
  /** In words. */
  private used = 0;
  private end = 0;

  constructor(
    bytes: Uint8Array,
    private readonly isSigned: boolean,
    private readonly isV2: boolean,
  ) {
    this.cursor = new Cursor(bytes);
  }

  /** The result grows as it is decoded, because `count` may come from damaged lengths. */
  read(count: number): Int32Array {
    let words: Int32Array = new Int32Array(Math.min(count, BATCH_ROWS) * 2);
    for (let filled = 0; filled < count * 2; ) {
      if (this.used === this.end) {
        this.end = (this.isV2 ? this.nextRunV2() : this.nextRunV1()) * 2;
        this.used = 0;
      }
      const { run, used } = this;
      const length = Math.min(this.end - used, count * 2 - filled);
      words = withRoom(words, filled + length);
      if (length > 32) words.set(run.subarray(used, used + length), filled);
      else for (let i = 0; i < length; i++) words[filled + i] = run[used + i];
      this.used += length;
      filled += length;
    }
    return words;
  }

  private varint(at: number): void {
    if (this.isSigned) this.cursor.zigzagWords(this.run, at);
    else writeExact(this.run, at, 2, this.cursor.exactVarint());
  }

  private nextRunV1(): number {
    const header = this.cursor.byte();
    if (header >= 0x80) {
      for (let i = 0; i < 0x100 - header; i++) this.varint(i * 2);
      return 0x100 - header;
    }
    const step = (this.cursor.byte() << 24) >> 24;
    this.varint(0);
    for (let at = 2; at < (header + 3) * 2; at += 2) add(this.run, at - 2, step, step >> 31, at);
    return header + 3;
  }

  private nextRunV2(): number {
    const { cursor, run } = this;
    const header = cursor.byte();
    const kind = header >> 6;
    if (kind === Run.shortRepeat) {
      const count = (header & 7) + 3;
      unpack(cursor, (((header >> 3) & 7) + 1) * 8, 1, run);
      if (this.isSigned) unzigzagAll(run, 1);
      for (let at = 2; at < count * 2; at++) run[at] = run[at - 2];
      return count;
    }
    const code = (header >> 1) & 31;
    const count = (((header & 1) << 8) | cursor.byte()) + 1;
    if (kind === Run.delta) this.deltas(code, count);
    else if (kind === Run.patchedBase) this.patched(WIDTHS[code], count);
    else {
      unpack(cursor, WIDTHS[code], count, run);
      if (this.isSigned) unzigzagAll(run, count);
    }
    return count;
  }

  /** The first step has a sign, which the others share. With a code of 0 they are all equal. */
  private deltas(code: number, count: number): void {
    const { cursor, run } = this;
    this.varint(0);
    cursor.zigzagWords(scratch, 0);
    const [low, high] = [scratch[0], scratch[1]];
    for (let at = 2; at < (code === 0 ? count * 2 : 4); at += 2) add(run, at - 2, low, high, at);
    if (code === 0 || count < 2) return;
    unpack(cursor, WIDTHS[code], count - 2, scratch);
    for (let at = 0; at < (count - 2) * 2; at += 2) {
      if (high < 0) negate(scratch, at);
      add(run, at + 2, scratch[at], scratch[at + 1], at + 4);
    }
  }

  /** Narrow distances from a base, and a list of the few that have more bits. */
  private patched(width: number, count: number): void {
    const { cursor, run } = this;
    const [third, fourth] = [cursor.byte(), cursor.byte()];
    const baseBits = ((third >> 5) + 1) * 8;
    const patchWidth = WIDTHS[third & 31];
    const entryWidth = WIDTHS.find((one) => one > patchWidth + (fourth >> 5)) ?? damaged("a patch is too wide");
    unpack(cursor, baseBits, 1, scratch);
    const [signWord, signBit] = [(baseBits - 1) >> 5, 1 << ((baseBits - 1) & 31)];
    if (scratch[signWord] & signBit) {
      scratch[signWord] ^= signBit;
      negate(scratch, 0);
    }
    const [low, high] = [scratch[0], scratch[1]];
    unpack(cursor, width, count, run);
    unpack(cursor, entryWidth, fourth & 31, scratch);
    const [values, entries] = [new BigUint64Array(run.buffer), new BigUint64Array(scratch.buffer)];
    for (let i = 0, position = 0; i < (fourth & 31); i++) {
      position += Number(entries[i] >> BigInt(patchWidth));
      if (position >= count) damaged("a patch lies outside its run");
      values[position] |= BigInt.asUintN(patchWidth, entries[i]) << BigInt(width);
    }
    for (let at = 0; at < count * 2; at += 2) add(run, at, low, high, at);
  }
}

function add(words: Int32Array, from: number, low: number, high: number, to: number): void {
  const sum = (words[from] + low) | 0;
  words[to + 1] = words[from + 1] + high + (sum >>> 0 < low >>> 0 ? 1 : 0);
  words[to] = sum;
}

function negate(words: Int32Array, at: number): void {
  words[at + 1] = ~words[at + 1] + (words[at] === 0 ? 1 : 0);
  words[at] = -words[at];
}

function unzigzagAll(words: Int32Array, count: number): void {
  for (let at = 0; at < count * 2; at += 2) {
    const sign = -(words[at] & 1);
    words[at] = ((words[at] >>> 1) | (words[at + 1] << 31)) ^ sign;
    words[at + 1] = (words[at + 1] >>> 1) ^ sign;
  }
}

/** Big-endian values of `width` bits. Widths past 30 are whole bytes. */
function unpack(cursor: Cursor, width: number, count: number, words: Int32Array): void {
  const { bytes } = cursor;
  let from = cursor.at;
  cursor.advance((width * count + 7) >> 3);
  if (width % 8 === 0) {
    for (let at = 0; at < count * 2; at += 2) {
      let low = 0;
      let high = 0;
      for (let left = width; left > 32; left -= 8) high = (high << 8) | bytes[from++];
      for (let left = Math.min(width, 32); left > 0; left -= 8) low = (low << 8) | bytes[from++];
      words[at] = low;
      words[at + 1] = high;
    }
    return;
  }
  for (let at = 0, byte = 0, held = 0; at < count * 2; at += 2) {
    let value = 0;
    let needed = width;
    for (; needed > held; held = 8) {
      value = (value << held) | (byte & ((1 << held) - 1));
      needed -= held;
      byte = bytes[from++];
    }
    held -= needed;
    words[at] = (value << needed) | ((byte >> held) & ((1 << needed) - 1));
    words[at + 1] = 0;
  }
}
