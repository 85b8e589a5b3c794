import type { WritableFile } from "../file-system.js";

/** Takes a file in large pieces, which are its own to keep. */
export interface ChunkSink {
  /** How large the next piece must be. */
  chunkBytes(): number;
  add(chunk: Uint8Array): Promise<void>;
  /** The last piece may be short or empty. */
  finish(last: Uint8Array): Promise<void>;
  /** Called once after a failure. It must not throw. */
  abort(): Promise<void>;
}

/** After a failure every call fails in the same way, so that `close` cannot complete a file with a hole in it. */
export function chunkedFile(sink: ChunkSink): WritableFile {
  const waiting: Uint8Array[] = [];
  let size = 0;
  let previous = Promise.resolve();
  let closed: Promise<void> | undefined;

  const take = (): Uint8Array => {
    size = 0;
    return Buffer.concat(waiting.splice(0));
  };
  const append = async (bytes: Uint8Array): Promise<void> => {
    for (let done = 0; done < bytes.length; ) {
      const piece = Buffer.from(bytes.subarray(done, done + sink.chunkBytes() - size));
      waiting.push(piece);
      size += piece.length;
      done += piece.length;
      if (size === sink.chunkBytes()) await sink.add(take());
    }
  };
  const inTurn = (step: () => Promise<void>): Promise<void> => {
    previous = previous.then(async () => {
      try {
        await step();
      } catch (error) {
        await sink.abort();
        throw error;
      }
    });
    return previous;
  };
  return {
    write: (bytes) => inTurn(() => append(bytes)),
    close: () => (closed ??= inTurn(() => sink.finish(take()))),
  };
}
