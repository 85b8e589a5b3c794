import { copyInto } from "../../../io/columns/builder.js";
import type { Vector } from "../../../io/columns/vector.js";

const FIRST_CAPACITY = 64;
/** Slots for each entry of capacity. With at least half of them empty, a probe seldom takes a second step. */
const SPREAD = 2;

/**
 * Numbers entries in the order of their arrival, and finds them by open addressing. A hash's first slot is
 * `hash >>> shift`, and a slot holds its entry's number plus one. The keys are the subclass's.
 */
export abstract class HashSlots {
  size = 0;
  slots: Int32Array = new Int32Array(FIRST_CAPACITY * SPREAD);
  shift: number = Math.clz32(this.slots.length) + 1;
  protected hashes: Int32Array = new Int32Array(FIRST_CAPACITY);
  private remembered = new WeakMap<Vector, Int32Array>();

  protected get capacity(): number {
    return this.hashes.length;
  }

  /** Puts a new entry in an empty slot and gives its number. Any of the arrays may be replaced. */
  add(slot: number, hash: number): number {
    const entry = this.size++;
    this.hashes[entry] = hash;
    this.slots[slot] = entry + 1;
    if (this.size === this.hashes.length) this.reserve(this.size * (this.size < 2 ** 16 ? 4 : 2) - 1);
    return entry;
  }

  /**
   * A place to note an entry's number plus one for each row of a vector that lasts. It is 0 until the caller fills it.
   */
  numbersFor(vector: Vector): Int32Array {
    const numbers = this.remembered.get(vector) ?? new Int32Array(vector.length);
    this.remembered.set(vector, numbers);
    return numbers;
  }

  protected abstract resize(capacity: number): void;

  protected forgetEntries(): void {
    this.size = 0;
    this.slots.fill(0);
    this.remembered = new WeakMap();
  }

  /** Makes room for this many entries in all, so that adding them moves nothing. */
  reserve(entries: number): void {
    if (entries < this.capacity) return;
    const capacity = 2 ** (32 - Math.clz32(entries));
    const hashes = copyInto<Int32Array>(new Int32Array(capacity), this.hashes);
    const slots = new Int32Array(capacity * SPREAD);
    const shift = Math.clz32(slots.length) + 1;
    for (let entry = 0; entry < this.size; entry++) {
      let slot = hashes[entry] >>> shift;
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = entry + 1;
    }
    this.hashes = hashes;
    this.slots = slots;
    this.shift = shift;
    this.resize(capacity);
  }
}
