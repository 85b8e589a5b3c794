/** Deeper than this, a graph may be a cycle, which the full copy handles. */
const MAX_DEPTH = 48;

/** Whether structured clone gives the value back as it is. It copies nothing, so the common case costs little. */
export function isPlain(value: unknown, depth = 0): boolean {
  if (typeof value !== "object") return typeof value !== "function" && typeof value !== "symbol";
  if (value === null) return true;
  if (depth > MAX_DEPTH) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) {
    const array = value as unknown[];
    for (let i = 0; i < array.length; i++) if (!isPlain(array[i], depth + 1)) return false;
    return true;
  }
  if (prototype === Object.prototype) {
    for (const name in value) if (!isPlain((value as Record<string, unknown>)[name], depth + 1)) return false;
    return true;
  }
  if (prototype === Map.prototype || prototype === Set.prototype) {
    for (const item of value as Iterable<unknown>) if (!isPlain(item, depth + 1)) return false;
    return true;
  }
  return isClonedWhole(value);
}

const WHOLE = new Set<unknown>([Date, RegExp, ArrayBuffer, SharedArrayBuffer, DataView].map((type) => type.prototype));
const TYPED_ARRAY: unknown = Object.getPrototypeOf(Uint8Array.prototype);

/**
 * A built-in object that holds no other values and that structured clone knows. A Buffer is none: it loses its class.
 */
export function isClonedWhole(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return WHOLE.has(prototype) || (ArrayBuffer.isView(value) && Object.getPrototypeOf(prototype) === TYPED_ARRAY);
}
