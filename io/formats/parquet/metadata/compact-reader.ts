import { damaged } from "../../../binary/damage.js";
import { Cursor } from "../../../binary/cursor.js";

/** The types of Thrift's compact protocol. A boolean field has its value in its type. */
export const Wire = {
  stop: 0,
  true: 1,
  false: 2,
  byte: 3,
  i16: 4,
  i32: 5,
  i64: 6,
  double: 7,
  binary: 8,
  list: 9,
  set: 10,
  map: 11,
  struct: 12,
} as const;

const MAX_DEPTH = 32;

/** Thrift's compact protocol, in which every length is checked against the bytes that are there. */
export class CompactReader extends Cursor {
  /** The type of the field that `nextField` found, or of the elements of the list that `listSize` began. */
  wire = 0;

  /** The id of a struct's next field, given the one before it, or 0 at the struct's end. */
  nextField(previous: number): number {
    const byte = this.byte();
    this.wire = byte & 15;
    if (this.wire === Wire.stop) return 0;
    return byte >> 4 === 0 ? this.zigzag() : previous + (byte >> 4);
  }

  listSize(): number {
    const byte = this.byte();
    this.wire = byte & 15;
    const size = byte >> 4 === 15 ? this.varint() : byte >> 4;
    if (size > this.remaining) damaged("a list runs past the end of the metadata");
    return size;
  }

  skipValue(wire: number, depth = 0): void {
    if (depth > MAX_DEPTH) damaged("the metadata is nested too deeply");
    switch (wire) {
      case Wire.true:
      case Wire.false:
        return;
      case Wire.byte:
        return this.advance(1);
      case Wire.i16:
      case Wire.i32:
      case Wire.i64:
        this.varint();
        return;
      case Wire.double:
        return this.advance(8);
      case Wire.binary:
        return this.advance(this.varint());
      case Wire.list:
      case Wire.set:
        return this.skipElements(this.listSize(), [this.wire], depth);
      case Wire.map: {
        const size = this.varint();
        const types = size === 0 ? 0 : this.byte();
        return this.skipElements(size, [types >> 4, types & 15], depth);
      }
      case Wire.struct:
        while (this.nextField(1) !== 0) this.skipValue(this.wire, depth + 1);
        return;
      default:
        damaged("the metadata has a field of an unknown type");
    }
  }

  private skipElements(size: number, wires: readonly number[], depth: number): void {
    for (let i = 0; i < size; i++) {
      for (const wire of wires) this.skipValue(wire === Wire.true || wire === Wire.false ? Wire.byte : wire, depth + 1);
    }
  }
}
