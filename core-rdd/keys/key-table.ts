import { hashText } from "./hash.js";
import { keyText } from "./identity.js";

const INITIAL_BITS = 8;
const GOLDEN_RATIO = 0x9e3779b1;

/**
 * Numbers the distinct keys in the order that they come, comparing by value. Its user keeps values by that number.
 * A `Map` would leave JavaScript to hash each freshly cut string, so strings have a table of their own.
 */
export class KeyTable {
  readonly keys: unknown[] = [];
  readonly #strings = new TextSlots();
  readonly #composites = new TextSlots();
  readonly #others = new Map<unknown, number>();

  /** A new key gets the next number. */
  add(key: unknown): number {
    const next = this.keys.length;
    const slot = this.#slotOf(key, next);
    if (slot === next) this.keys.push(key);
    return slot;
  }

  /** -1 for a key that is not there. */
  find(key: unknown): number {
    return this.#slotOf(key, -1);
  }

  #slotOf(key: unknown, ifNew: number): number {
    if (typeof key === "string") return this.#strings.slotOf(key, ifNew);
    if (typeof key === "object" && key !== null) return this.#composites.slotOf(keyText(key), ifNew);
    const slot = this.#others.get(key);
    if (slot !== undefined) return slot;
    if (ifNew >= 0) this.#others.set(key, ifNew);
    return ifNew;
  }
}

/** An open-addressing table from texts to numbers. */
class TextSlots {
  /** Three integers to a cell: the hash, the entry's position plus one (0 in an empty cell), and its slot. */
  #cells = new Int32Array(3 << INITIAL_BITS);
  #bits = INITIAL_BITS;
  readonly #texts: string[] = [];

  /** A new text is stored under `ifNew`, unless that is negative. */
  slotOf(text: string, ifNew: number): number {
    const hash = hashText(text);
    const cells = this.#cells;
    let at = this.#startOf(hash);
    for (; cells[at + 1] !== 0; at = at + 3 === cells.length ? 0 : at + 3) {
      if (cells[at] === hash && this.#texts[cells[at + 1] - 1] === text) return cells[at + 2];
    }
    if (ifNew < 0) return ifNew;
    cells[at] = hash;
    cells[at + 1] = this.#texts.push(text);
    cells[at + 2] = ifNew;
    if (this.#texts.length * 2 > 1 << this.#bits) this.#grow();
    return ifNew;
  }

  /** The keys of one partition share their hash's low bits, so the cell comes from a product's high ones. */
  #startOf(hash: number): number {
    return (Math.imul(hash, GOLDEN_RATIO) >>> (32 - this.#bits)) * 3;
  }

  #grow(): void {
    const old = this.#cells;
    const cells = new Int32Array(old.length * 2);
    this.#cells = cells;
    this.#bits++;
    for (let from = 0; from < old.length; from += 3) {
      if (old[from + 1] === 0) continue;
      let at = this.#startOf(old[from]);
      while (cells[at + 1] !== 0) at = at + 3 === cells.length ? 0 : at + 3;
      for (let part = 0; part < 3; part++) cells[at + part] = old[from + part];
    }
  }
}
