export function newBitmap(length: number): Uint8Array {
  return new Uint8Array((length + 7) >> 3);
}

export function fullBitmap(length: number): Uint8Array {
  return newBitmap(length).fill(0xff);
}

export function getBit(bits: Uint8Array, index: number): boolean {
  return (bits[index >> 3] & (1 << (index & 7))) !== 0;
}

export function setBit(bits: Uint8Array, index: number): void {
  bits[index >> 3] |= 1 << (index & 7);
}

export function clearBit(bits: Uint8Array, index: number): void {
  bits[index >> 3] &= ~(1 << (index & 7));
}

/** Copies `length` bits into a stretch of `target` that is still clear. A missing source counts as all set. */
export function copyBits(
  source: Uint8Array | null,
  from: number,
  target: Uint8Array,
  to: number,
  length: number,
): void {
  let done = 0;
  if ((from & 7) === 0 && (to & 7) === 0) {
    const bytes = length >> 3;
    if (source === null) target.fill(0xff, to >> 3, (to >> 3) + bytes);
    else target.set(source.subarray(from >> 3, (from >> 3) + bytes), to >> 3);
    done = bytes << 3;
  }
  for (; done < length; done++) {
    if (source === null || getBit(source, from + done)) setBit(target, to + done);
  }
}
