import type { Sink } from "../../../binary/sink.js";

/** A repeat of at least this many bits is smaller as a run of its own, with the headers that it costs. */
const MIN_REPEAT_BITS = 48;
/** Keeps a packed run's header to two bytes. */
const MAX_PACKED_VALUES = 8 * 4096;

/** Writes levels or dictionary codes of up to 24 bits as a mix of repeated values and bit-packed runs. */
export function encodeHybrid(values: Int32Array, width: number, sink: Sink): void {
  const { length } = values;
  const minRepeat = Math.max(8, Math.ceil(MIN_REPEAT_BITS / width));
  let written = 0;
  // Packed runs hold whole groups of eight, so a repeat can only start after such a group.
  for (let at = 0; at < length; ) {
    const value = values[at];
    let end = at + 1;
    while (end < length && values[end] === value) end++;
    if (end - at < minRepeat && end < length) {
      at += 8;
      continue;
    }
    writePacked(values, written, at, width, sink);
    writeRepeat(value, end - at, width, sink);
    written = at = end;
  }
  writePacked(values, written, length, width, sink);
}

export function writeRepeat(value: number, count: number, width: number, sink: Sink): void {
  sink.varint(count * 2);
  for (let shift = 0; shift < width; shift += 8) sink.byte(value >> shift);
}

function writePacked(values: Int32Array, from: number, to: number, width: number, sink: Sink): void {
  for (; from < to; from += MAX_PACKED_VALUES) {
    const end = Math.min(to, from + MAX_PACKED_VALUES);
    const groups = Math.ceil((end - from) / 8);
    sink.varint(groups * 2 + 1);
    sink.reserve(groups * width);
    const { bytes } = sink;
    let at = sink.length;
    let pending = 0;
    for (let i = from, bits = 0; i < end; i++) {
      pending |= values[i] << bits;
      for (bits += width; bits >= 8; bits -= 8, pending >>>= 8) bytes[at++] = pending;
    }
    sink.length += groups * width;
    for (; at < sink.length; pending = 0) bytes[at++] = pending;
  }
}
