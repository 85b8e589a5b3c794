import { viewOf } from "../../../columns/bytes.js";
import { damaged } from "../../../binary/damage.js";
import { unpack } from "./bit-packing.js";
import { decodeRuns, MAX_KERNEL_WIDTH } from "./codes.js";
import { Cursor } from "../../../binary/cursor.js";

/** Fewer values than this are not worth a call of the kernel. */
const MIN_KERNEL_VALUES = 128;
const PACKED = -1;

/**
 * Reads levels and dictionary codes, which come as a mix of repeated values and bit-packed runs. A kernel decodes
 * whole runs and groups of eight, and this class the ragged ends.
 */
export class HybridDecoder {
  /** Within a packed run, it stays at the start of the current group of eight. */
  private readonly cursor: Cursor;
  private readonly view: DataView;
  private left = 0;
  private repeated = PACKED;
  private usedOfGroup = 0;

  /** A value over `max` is damage. */
  constructor(
    bytes: Uint8Array,
    private readonly width: number,
    private readonly max: number,
  ) {
    if (width > 32) damaged(`a page has values of ${width} bits`);
    this.cursor = new Cursor(bytes);
    this.view = viewOf(bytes);
  }

  /** Passes over the next `count` values if one run says that all of them are `value`. */
  skipRepeats(value: number, count: number): boolean {
    while (this.left === 0) this.startRun();
    if (this.repeated !== value || this.left < count) return false;
    this.left -= count;
    return true;
  }

  read(out: Int32Array, from: number, to: number): void {
    const hasKernel = this.width > 0 && this.width <= MAX_KERNEL_WIDTH;
    while (from < to) {
      const isAtGroup = this.left === 0 || (this.repeated === PACKED && this.usedOfGroup === 0);
      if (hasKernel && isAtGroup && to - from >= MIN_KERNEL_VALUES) from += this.readGroups(out, from, to);
      if (from === to) return;
      while (this.left === 0) this.startRun();
      let count = Math.min(this.left, to - from);
      if (this.repeated !== PACKED) out.fill(this.repeated, from, from + count);
      else {
        if (hasKernel && to - from >= MIN_KERNEL_VALUES) count = Math.min(count, 8 - this.usedOfGroup);
        this.readPacked(out, from, count);
      }
      this.left -= count;
      from += count;
    }
  }

  private readGroups(out: Int32Array, from: number, to: number): number {
    const groups = Math.floor(Math.min(this.left, to - from) / 8);
    const endsRun = groups * 8 === this.left;
    this.left -= groups * 8;
    const end = endsRun ? to : from + groups * 8;
    if (endsRun) return decodeRuns(this.cursor, groups, this.width, this.max, out.subarray(from, end));
    // What follows these groups is more of the same run, which the kernel must not take for a header.
    const packed = new Cursor(this.cursor.take(groups * this.width));
    return decodeRuns(packed, groups, this.width, this.max, out.subarray(from, end));
  }

  private readPacked(out: Int32Array, from: number, count: number): void {
    const { view, cursor, width, max, usedOfGroup } = this;
    const excess = unpack(view, cursor.at, usedOfGroup * width, width, max, out, from, from + count);
    if (excess < 0) damaged("a level or a dictionary code is out of range");
    cursor.at += ((usedOfGroup + count) >>> 3) * width;
    this.usedOfGroup = (usedOfGroup + count) & 7;
  }

  private startRun(): void {
    const { cursor, width } = this;
    if (this.usedOfGroup !== 0) damaged("its data ends early");
    const header = cursor.varint();
    const length = header >>> 1;
    if ((header & 1) === 1 && width > 0) {
      this.repeated = PACKED;
      // Some writers leave out the padding of the last run.
      this.left = Math.min(length * 8, Math.floor((cursor.remaining * 8) / width));
      return;
    }
    let value = 0;
    for (let shift = 0; shift < width; shift += 8) value |= cursor.byte() << shift;
    if (value < 0 || value > this.max) damaged("a level or a dictionary code is out of range");
    this.repeated = value;
    this.left = (header & 1) === 1 ? length * 8 : length;
  }
}
