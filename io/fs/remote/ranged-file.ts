import type { Readable } from "node:stream";
import type { ReadableFile } from "../file-system.js";
import { Fault, reported } from "./failure.js";

export interface FetchedRange {
  /** Short only at the end of the file. */
  readonly count: number;
  /** Differs once the file has been replaced. */
  readonly version: string | undefined;
}

export type FetchRange = (target: Uint8Array, position: number) => Promise<FetchedRange>;

interface Block {
  readonly start: number;
  readonly bytes: Uint8Array;
  readonly endsFile: boolean;
}

const LEAST_AHEAD = 64 * 1024;
const MOST_AHEAD = 8 * 1024 * 1024;

/** A file read by ranged requests. Each costs a round trip, so they grow for as long as reads follow one another. */
export function rangedFile(path: string, fetchRange: FetchRange, openedVersion?: string): ReadableFile {
  let block: Block = { start: 0, bytes: new Uint8Array(0), endsFile: false };
  let fetchedTo = -1;
  let ahead = LEAST_AHEAD;
  let firstVersion = openedVersion;

  const fetchSame = async (target: Uint8Array, position: number): Promise<number> => {
    const { count, version } = await fetchRange(target, position);
    firstVersion ??= version;
    if (version === undefined || version === firstVersion) return count;
    throw reported("read", path, new Fault("other", "it was replaced during the read. Read it again"));
  };

  const read = async (target: Uint8Array, position: number): Promise<number> => {
    const offset = position - block.start;
    const held = offset < 0 ? 0 : copyInto(target, block.bytes.subarray(offset));
    if (held === target.length || (offset >= 0 && block.endsFile)) return held;
    const [rest, start] = [target.subarray(held), position + held];
    ahead = start === fetchedTo ? Math.min(ahead * 4, MOST_AHEAD) : LEAST_AHEAD;
    fetchedTo = start + Math.max(rest.length, ahead);
    if (rest.length >= ahead) return held + (await fetchSame(rest, start));
    const bytes = Buffer.allocUnsafeSlow(ahead);
    const count = await fetchSame(bytes, start);
    block = { start, bytes: bytes.subarray(0, count), endsFile: count < bytes.length };
    return held + copyInto(rest, block.bytes);
  };
  return { read, close: async () => {} };
}

function copyInto(target: Uint8Array, source: Uint8Array): number {
  target.set(source.subarray(0, target.length));
  return Math.min(source.length, target.length);
}

/** Fills all of `target` from a response, which must have exactly that many bytes. */
export async function receiveInto(target: Uint8Array, body: Readable, idleMillis: number): Promise<void> {
  const timer = setTimeout(() => body.destroy(silence(idleMillis)), idleMillis);
  let filled = 0;
  try {
    for await (const chunk of body as AsyncIterable<Uint8Array>) {
      if (filled + chunk.length > target.length) throw new Fault("other", "the server sent more than was asked for");
      target.set(chunk, filled);
      filled += chunk.length;
      timer.refresh();
    }
  } finally {
    clearTimeout(timer);
  }
  if (filled < target.length) throw new Fault("transient", `the server sent ${filled} of ${target.length} bytes`);
}

export function silence(millis: number): Fault {
  return new Fault("transient", `the server was silent for ${millis} ms`);
}
