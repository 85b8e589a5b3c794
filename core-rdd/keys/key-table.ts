import { keyText } from "./identity.js";
import { TextSlots } from "./text-slots.js";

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
