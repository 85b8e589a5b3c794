/** Moving a buffer has a fixed cost, about that of copying this many bytes. */
const WORTH_MOVING = 4096;

/** The ArrayBuffers in plain data that are better moved to another thread than copied. */
export function movableBuffers(root: unknown): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>();
  const seen = new Set<unknown>();
  const pending = [root];
  while (pending.length > 0) {
    const value = pending.pop();
    if (ArrayBuffer.isView(value)) {
      const isPooled = Buffer.isBuffer(value) && value.buffer.byteLength === Buffer.poolSize;
      if (!isPooled) pending.push(value.buffer);
    } else if (value instanceof ArrayBuffer) {
      if (value.byteLength >= WORTH_MOVING) buffers.add(value);
    } else if (typeof value === "object" && value !== null && !seen.has(value)) {
      seen.add(value);
      for (const inner of Array.isArray(value) ? value : Object.values(value)) {
        if (typeof inner === "object") pending.push(inner);
      }
    }
  }
  return [...buffers];
}
