import { copyBytes } from "../../columns/utf8.js";
import type { DictionaryVector, Vector } from "../../columns/vector.js";
import { Sink } from "../../binary/sink.js";
import type { RangeValues, Stored } from "./stored.js";
import { allocateInts, withRoom } from "../../binary/memory.js";

const GOLDEN = 0x9e3779b1 | 0;

/** The different values of one chunk, numbered as they first appear. Values are equal only if their bytes are. */
export class Dictionary {
  size = 0;
  /** The entries, encoded as the dictionary page holds them. */
  readonly plain = new Sink();
  /** Two integers for each entry: the words of a number, or the start and the end of bytes in `plain`. */
  private keys: Int32Array = new Int32Array(128);
  /** Open addressing. Each slot is a hash and a code plus one, which is 0 while the slot is free. */
  private slots = new Int32Array(256);
  private shift = 25;
  private translated: { readonly from: Vector; readonly codes: Int32Array } | undefined;

  /** `width` is the bytes of each value, or 0 where they vary. */
  constructor(private readonly leaf: { readonly width: number }) {}

  /** The entries of a dictionary of bytes. */
  entries(): RangeValues {
    const starts = Int32Array.from({ length: this.size }, (_, code) => this.keys[code * 2]);
    const ends = Int32Array.from({ length: this.size }, (_, code) => this.keys[code * 2 + 1]);
    return { form: "ranges", length: this.size, bytes: this.plain.contents(), starts, ends };
  }

  encode(vector: Vector, values: Stored): Int32Array {
    const codes = allocateInts(values.length);
    if (values.form === "fixed") this.encodeNumbers(values.bytes, codes);
    else if (vector.layout === "dictionary" && vector.dictionary.length <= values.length * 4) {
      this.translate(vector, values, codes);
    } else for (let i = 0; i < codes.length; i++) codes[i] = this.codeOfBytes(values, i);
    return codes;
  }

  /** Forgets the later entries. No more can be added afterwards. */
  truncate(size: number, bytes: number): void {
    this.size = size;
    this.plain.length = bytes;
    this.slots = this.keys = new Int32Array(0);
  }

  private translate(vector: DictionaryVector, values: RangeValues, codes: Int32Array): void {
    const from = vector.dictionary;
    if (this.translated?.from !== from) this.translated = { from, codes: new Int32Array(from.length).fill(-1) };
    const known = this.translated.codes;
    for (let i = 0; i < codes.length; i++) {
      const theirs = vector.codes[i];
      if (known[theirs] < 0) known[theirs] = this.codeOfBytes(values, i);
      codes[i] = known[theirs];
    }
  }

  private encodeNumbers(bytes: Uint8Array, codes: Int32Array): void {
    const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
    if (this.leaf.width === 4) for (let i = 0; i < codes.length; i++) codes[i] = this.codeOfNumber(words[i], 0);
    else for (let i = 0; i < codes.length; i++) codes[i] = this.codeOfNumber(words[i * 2], words[i * 2 + 1]);
  }

  private codeOfNumber(low: number, high: number): number {
    const { slots, keys } = this;
    const hash = Math.imul(low ^ Math.imul(high ^ (high >>> 15), 0x2c1b3c6d), GOLDEN);
    let slot = (hash >>> this.shift) * 2;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & (slots.length - 1)) {
      const code = slots[slot + 1] - 1;
      // For a given high word, each low word has a hash of its own.
      if (slots[slot] === hash && keys[code * 2 + 1] === high) return code;
    }
    this.plain.int32(low);
    if (this.leaf.width === 8) this.plain.int32(high);
    return this.add(slot, hash, low, high);
  }

  private codeOfBytes({ bytes, starts, ends }: RangeValues, index: number): number {
    const { slots, keys, plain } = this;
    const start = starts[index];
    const end = ends[index];
    let hash = end - start;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 15), GOLDEN);
    let slot = (hash >>> this.shift) * 2;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & (slots.length - 1)) {
      const code = slots[slot + 1] - 1;
      if (slots[slot] !== hash || keys[code * 2 + 1] - keys[code * 2] !== end - start) continue;
      let at = start;
      for (let theirs = keys[code * 2]; at < end && bytes[at] === plain.bytes[theirs]; theirs++) at++;
      if (at === end) return code;
    }
    if (this.leaf.width === 0) plain.int32(end - start);
    plain.reserve(end - start);
    const from = plain.length;
    plain.length = copyBytes(bytes, start, end, plain.bytes, from);
    return this.add(slot, hash, from, plain.length);
  }

  private add(slot: number, hash: number, first: number, second: number): number {
    const code = this.size++;
    this.keys = withRoom(this.keys, this.size * 2);
    this.keys[code * 2] = first;
    this.keys[code * 2 + 1] = second;
    this.slots[slot] = hash;
    this.slots[slot + 1] = code + 1;
    if (this.size * 4 > this.slots.length) this.grow();
    return code;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    this.shift--;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] >>> this.shift) * 2;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
