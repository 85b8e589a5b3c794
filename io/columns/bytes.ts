export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Copies a short range to `at`, four bytes at a time, and gives its end there. */
export function copyWords(source: DataView, start: number, end: number, target: DataView, at: number): number {
  const shift = at - start;
  if (end - start < 4) {
    for (let i = start; i < end; i++) target.setUint8(i + shift, source.getUint8(i));
  } else {
    for (let i = start; i < end - 4; i += 4) target.setInt32(i + shift, source.getInt32(i, true), true);
    // The last word may overlap the one before it.
    target.setInt32(end - 4 + shift, source.getInt32(end - 4, true), true);
  }
  return end + shift;
}

/** Whether the range equals the one of the same length that starts at `otherStart`. */
export function equalBytes(view: DataView, start: number, end: number, other: DataView, otherStart: number): boolean {
  const shift = otherStart - start;
  if (end - start < 4) {
    for (let at = start; at < end; at++) {
      if (view.getUint8(at) !== other.getUint8(at + shift)) return false;
    }
    return true;
  }
  for (let at = start; at < end - 4; at += 4) {
    if (view.getInt32(at, true) !== other.getInt32(at + shift, true)) return false;
  }
  return view.getInt32(end - 4, true) === other.getInt32(end - 4 + shift, true);
}
