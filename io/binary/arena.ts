import { Buffer } from "node:buffer";

const ALIGNMENT = 16;
const MOST_BYTES = 1 << 24;

/**
 * Memory that is handed out in pieces and taken back all at once. A scan would otherwise make hundreds of megabytes of
 * short-lived buffers, and V8 starts a full collection for every 64 MB of those.
 */
export class Arena {
  private memory: ArrayBufferLike = new ArrayBuffer(0);
  /** Counts what did not fit too, so that the next round has room for it. */
  private wanted = 0;

  /** Bytes that are not zeroed, or `undefined` if there is no room. */
  take(size: number): Uint8Array | undefined {
    const at = this.wanted;
    this.wanted += Math.ceil(size / ALIGNMENT) * ALIGNMENT;
    return this.wanted <= this.memory.byteLength ? new Uint8Array(this.memory, at, size) : undefined;
  }

  /** Nothing that was taken may be read afterwards. */
  reset(): void {
    const size = Math.min(this.wanted, MOST_BYTES);
    if (size > this.memory.byteLength)
      this.memory = Buffer.allocUnsafeSlow(Math.min(Math.ceil(size * 1.25), MOST_BYTES)).buffer;
    this.wanted = 0;
  }
}
