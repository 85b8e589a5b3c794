import { keyText } from "./identity.js";

/** Kept outside the map, so that a copy on another thread needs only its entries and its prototype. */
const storedKeys = new WeakMap<object, Map<string, unknown>>();

/** A `Map` that compares array, object and date keys by value. */
export class ValueMap<K, V> extends Map<K, V> {
  override get(key: K): V | undefined {
    return super.get(storedKey(this, key));
  }

  override has(key: K): boolean {
    return super.has(storedKey(this, key));
  }

  override set(key: K, value: V): this {
    if (!isComposite(key)) return super.set(key, value);
    const [keys, text] = [keysOf(this), keyText(key)];
    if (!keys.has(text)) keys.set(text, key);
    return super.set(keys.get(text) as K, value);
  }

  override delete(key: K): boolean {
    const stored = storedKey(this, key);
    if (isComposite(key)) keysOf(this).delete(keyText(key));
    return super.delete(stored);
  }

  override clear(): void {
    storedKeys.delete(this);
    super.clear();
  }
}

/** A map of the entries that compares keys by value. It is an ordinary `Map` when that does the same. */
export function mapByValue<K, V>(entries: readonly (readonly [K, V])[]): Map<K, V> {
  return entries.some(([key]) => isComposite(key)) ? new ValueMap(entries) : new Map(entries);
}

function isComposite(key: unknown): key is object {
  return typeof key === "object" && key !== null;
}

function storedKey<K>(map: Map<K, unknown>, key: K): K {
  return isComposite(key) ? ((keysOf(map).get(keyText(key)) as K | undefined) ?? key) : key;
}

function keysOf(map: Map<unknown, unknown>): Map<string, unknown> {
  let keys = storedKeys.get(map);
  if (!keys) {
    keys = new Map();
    for (const key of map.keys()) if (isComposite(key)) keys.set(keyText(key), key);
    storedKeys.set(map, keys);
  }
  return keys;
}
