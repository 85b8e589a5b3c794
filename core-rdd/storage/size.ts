// Estimates of memory. Long collections are sampled, so an estimate costs microseconds whatever the data's size.
const SAMPLE_LENGTH = 24;
const MAX_DEPTH = 32;
const WORD = 8;
const OBJECT_HEADER = 24;
const ARRAY_HEADER = 48;
const VIEW_HEADER = 96;
const HASH_ENTRY = 32;

/**
 * About how many bytes the value keeps alive. Buffers in `counted` cost nothing, and the value's own are added to it.
 */
export function sizeOf(value: unknown, counted?: WeakSet<object>): number {
  return new Measurement(counted).of(value, 0);
}

class Measurement {
  readonly #seen = new Set<object>();

  constructor(private readonly counted: WeakSet<object> | undefined) {}

  of(value: unknown, depth: number): number {
    if (typeof value === "string") return 2 * WORD + value.length;
    if (typeof value === "number") return (value | 0) === value ? 0 : 2 * WORD;
    if (typeof value === "bigint") return 3 * WORD;
    if (typeof value !== "object" || value === null || depth > MAX_DEPTH || this.#seen.has(value)) return 0;
    this.#seen.add(value);
    if (ArrayBuffer.isView(value)) return VIEW_HEADER + this.of(value.buffer, depth);
    if (value instanceof ArrayBuffer) return this.#ofBuffer(value);
    if (Array.isArray(value)) return ARRAY_HEADER + this.#ofItems(value, value.length, depth + 1);
    if (value instanceof Map || value instanceof Set) return this.#ofCollection(value, depth + 1);
    const fields = Object.values(value);
    return OBJECT_HEADER + this.#ofItems(fields, fields.length, depth + 1);
  }

  #ofBuffer(buffer: ArrayBuffer): number {
    if (this.counted?.has(buffer)) return 0;
    this.counted?.add(buffer);
    return buffer.byteLength;
  }

  #ofCollection(collection: Map<unknown, unknown> | Set<unknown>, depth: number): number {
    const first: unknown[] = [];
    for (const entry of collection) if (first.push(entry) === SAMPLE_LENGTH) break;
    return ARRAY_HEADER + collection.size * HASH_ENTRY + this.#ofItems(first, collection.size, depth);
  }

  /** `items` stand for `count` of their kind. The first is not scaled, so what they all share counts once. */
  #ofItems(items: readonly unknown[], count: number, depth: number): number {
    if (items.length === 0) return 0;
    const first = this.of(items[0], depth);
    const taken = Math.min(items.length - 1, SAMPLE_LENGTH);
    let rest = 0;
    for (let i = 1; i <= taken; i++) rest += this.of(items[Math.floor((i * (items.length - 1)) / taken)], depth);
    return count * WORD + first + (taken > 0 ? Math.round((rest * (count - 1)) / taken) : 0);
  }
}
