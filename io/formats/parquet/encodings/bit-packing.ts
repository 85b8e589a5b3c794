/** How many bits the integers up to `max` need. */
export function bitWidth(max: number): number {
  return 32 - Math.clz32(max);
}

/** The widest value that one unaligned 32-bit load always holds. */
const ONE_LOAD_BITS = 25;

/**
 * Unpacks values of `width` bits, least significant first, into `out[from..to)`. They start `bit` bits after the
 * byte `start`. The result is negative if any value is over `max`.
 */
export function unpack(
  view: DataView,
  start: number,
  bit: number,
  width: number,
  max: number,
  out: Int32Array,
  from: number,
  to: number,
): number {
  const mask = ~(-1 << width);
  let excess = 0;
  let i = from;
  if (width <= ONE_LOAD_BITS) {
    const loadable = start + ((bit + (to - from) * width) >>> 3) + 4 <= view.byteLength;
    const end = loadable ? to : to - 32;
    for (; i < end; i++, bit += width) {
      const value = (view.getInt32(start + (bit >>> 3), true) >> (bit & 7)) & mask;
      out[i] = value;
      excess |= max - value;
    }
  }
  for (; i < to; i++, bit += width) {
    const value = bitsAt(view, start, bit, width);
    out[i] = value;
    excess |= value | (max - value);
  }
  return excess;
}

/** One value of up to 32 bits, read without touching a byte beyond it. */
export function bitsAt(view: DataView, start: number, bit: number, width: number): number {
  if (width === 0) return 0;
  let at = start + (bit >>> 3);
  let value = view.getUint8(at) >> (bit & 7);
  for (let have = 8 - (bit & 7); have < width; have += 8) value |= view.getUint8(++at) << have;
  return width === 32 ? value : value & ~(-1 << width);
}
