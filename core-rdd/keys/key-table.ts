import { keyText } from "./identity.js";

/** Numbers the distinct keys in the order that they come, comparing by value. Its user keeps values by that number. */
export class KeyTable {
  readonly keys: unknown[] = [];
  readonly #simple = new Map<unknown, number>();
  readonly #composite = new Map<unknown, number>();

  /** A new key gets the next number. */
  add(key: unknown): number {
    const isComposite = typeof key === "object" && key !== null;
    const slots = isComposite ? this.#composite : this.#simple;
    const identity = isComposite ? keyText(key) : key;
    let slot = slots.get(identity);
    if (slot === undefined) {
      slot = this.keys.push(key) - 1;
      slots.set(identity, slot);
    }
    return slot;
  }

  /** -1 for a key that is not there. */
  find(key: unknown): number {
    return (typeof key === "object" && key !== null ? this.#composite.get(keyText(key)) : this.#simple.get(key)) ?? -1;
  }
}
