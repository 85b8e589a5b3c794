import { damaged } from "../damage.js";
import { viewOf } from "../memory.js";
import { unpack } from "./bit-packing.js";
import { Cursor } from "./cursor.js";

/** Reads levels and dictionary codes, which come as a mix of repeated values and bit-packed runs. */
export class HybridDecoder {
  private readonly cursor: Cursor;
  private readonly view: DataView;
  private left = 0;
  /** The value that the current run repeats, or -1 if the run is packed. */
  private repeated = -1;
  private packedStart = 0;
  private packedBit = 0;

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
    const { view, width, max } = this;
    while (from < to) {
      while (this.left === 0) this.startRun();
      const count = Math.min(this.left, to - from);
      const { repeated } = this;
      if (repeated >= 0) {
        for (let i = from; i < from + count; i++) out[i] = repeated;
      } else {
        const excess = unpack(view, this.packedStart, this.packedBit, width, max, out, from, from + count);
        if (excess < 0) damaged("a level or a dictionary code is out of range");
        const bits = this.packedBit + count * width;
        this.packedStart += bits >>> 3;
        this.packedBit = bits & 7;
      }
      this.left -= count;
      from += count;
    }
  }

  private startRun(): void {
    const { cursor, width } = this;
    const header = cursor.varint();
    const length = header >>> 1;
    if ((header & 1) === 1 && width > 0) {
      // Some writers leave out the padding of the last run.
      const size = Math.min(length * width, cursor.remaining);
      this.repeated = -1;
      this.packedStart = cursor.at;
      this.packedBit = 0;
      this.left = Math.floor((size * 8) / width);
      cursor.advance(size);
      return;
    }
    let value = 0;
    for (let shift = 0; shift < width; shift += 8) value |= cursor.byte() << shift;
    if (value < 0 || value > this.max) damaged("a level or a dictionary code is out of range");
    this.repeated = value;
    this.left = (header & 1) === 1 ? length * 8 : length;
  }
}
