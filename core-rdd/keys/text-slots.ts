import { hashText } from "./hash.js";

const INITIAL_BITS = 4;
const GOLDEN_RATIO = 0x9e3779b1;

const MAX_PACKED_LENGTH = 64;
/** An entry is its slot, then its length and its characters four to a word, or else UNPACKED and the text's number. */
const MAX_ENTRY_WORDS = 2 + MAX_PACKED_LENGTH / 4;
const UNPACKED = -1;

/**
 * An open-addressing table from texts to numbers. Short Latin-1 texts are copied into it and compared there, because
 * V8 leaves JavaScript to compare a string that was cut from a longer one, and strings lie all over the heap.
 */
export class TextSlots {
  /** Two integers to a cell: the hash, and where the entry starts (0 in an empty cell). */
  #cells = new Int32Array(2 << INITIAL_BITS);
  #bits = INITIAL_BITS;
  #count = 0;
  /** The text that is being looked up is packed after the last entry, where it stays if it is new. */
  #entries = new Int32Array(2 * MAX_ENTRY_WORDS);
  #end = 1;
  readonly #unpacked: string[] = [];

  /** A new text is stored under `ifNew`, unless that is negative. */
  slotOf(text: string, ifNew: number): number {
    const { length } = text;
    if (length > MAX_PACKED_LENGTH) return this.#slotOfUnpacked(text, ifNew);
    const entries = this.#entries;
    const first = this.#end + 2;
    let words = 0;
    let hash = length;
    let allBits = 0;
    for (let i = 0; i < length; words++) {
      let word = 0;
      for (const stop = Math.min(i + 4, length); i < stop; i++) {
        const code = text.charCodeAt(i);
        allBits |= code;
        word = (word << 8) | code;
      }
      entries[first + words] = word;
      hash = Math.imul(hash ^ word, GOLDEN_RATIO);
      hash ^= hash >>> 15;
    }
    if (allBits > 0xff) return this.#slotOfUnpacked(text, ifNew);
    const cells = this.#cells;
    let at = this.#startOf(hash);
    for (; cells[at + 1] !== 0; at = (at + 2) & (cells.length - 1)) {
      const entry = cells[at + 1];
      if (cells[at] !== hash || entries[entry + 1] !== length) continue;
      let equal = 0;
      while (equal < words && entries[entry + 2 + equal] === entries[first + equal]) equal++;
      if (equal === words) return entries[entry];
    }
    if (ifNew >= 0) this.#keep(at, hash, ifNew, length, words);
    return ifNew;
  }

  #slotOfUnpacked(text: string, ifNew: number): number {
    const hash = hashText(text);
    const cells = this.#cells;
    const entries = this.#entries;
    let at = this.#startOf(hash);
    for (; cells[at + 1] !== 0; at = (at + 2) & (cells.length - 1)) {
      const entry = cells[at + 1];
      if (cells[at] !== hash || entries[entry + 1] !== UNPACKED) continue;
      if (this.#unpacked[entries[entry + 2]] === text) return entries[entry];
    }
    if (ifNew < 0) return ifNew;
    entries[this.#end + 2] = this.#unpacked.push(text) - 1;
    this.#keep(at, hash, ifNew, UNPACKED, 1);
    return ifNew;
  }

  /** Makes an entry of the words that follow the last one. */
  #keep(cell: number, hash: number, slot: number, length: number, words: number): void {
    const entries = this.#entries;
    this.#cells[cell] = hash;
    this.#cells[cell + 1] = this.#end;
    entries[this.#end] = slot;
    entries[this.#end + 1] = length;
    this.#end += 2 + words;
    if (this.#end + MAX_ENTRY_WORDS > entries.length) {
      this.#entries = new Int32Array(entries.length * 2);
      this.#entries.set(entries);
    }
    if (++this.#count * 2 > 1 << this.#bits) this.#grow();
  }

  /** The keys of one partition share the low bits of `hashText`, so the cell comes from a product's high ones. */
  #startOf(hash: number): number {
    return (Math.imul(hash, GOLDEN_RATIO) >>> (32 - this.#bits)) << 1;
  }

  #grow(): void {
    const old = this.#cells;
    const cells = new Int32Array(old.length * 2);
    this.#cells = cells;
    this.#bits++;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = this.#startOf(old[from]);
      while (cells[at + 1] !== 0) at = (at + 2) & (cells.length - 1);
      cells[at] = old[from];
      cells[at + 1] = old[from + 1];
    }
  }
}
