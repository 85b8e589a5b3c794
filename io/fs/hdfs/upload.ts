import type { ChunkSink } from "../remote/chunked-file.js";
import { Fault, retrying } from "../remote/failure.js";
import { type Exchange, exchange, notWebHdfs, redirectOf, startExchange, timeoutMillis } from "./http.js";
import { askNameNode, entryAt, withRetries } from "./name-node.js";

const CHUNK_BYTES = 4 * 1024 * 1024;
const ONCE = { retries: 0, pauseMillis: 0 };

/**
 * Writes a small file with one request, which can be repeated. A larger one is streamed to its DataNode, and a failure
 * of that stream fails the task: an append that was cut off cannot be repeated safely.
 */
export class HdfsSink implements ChunkSink {
  #stream: Exchange | undefined;
  #size = 0;

  constructor(private readonly path: string) {}

  chunkBytes(): number {
    return CHUNK_BYTES;
  }

  async add(chunk: Uint8Array): Promise<void> {
    if (this.#stream === undefined) {
      await withRetries("write", this.path, () => this.#createEmpty());
      this.#stream = startExchange("PUT", await withRetries("write", this.path, () => this.#locate()));
    }
    const { request, response } = this.#stream;
    this.#size += chunk.length;
    // A write that fails leaves it to the response to say why.
    const written = new Promise<void>((resolve) => request.write(chunk, (error) => error || resolve()));
    const early = response.then(() => {
      throw new Fault("other", "the DataNode answered before it had the whole file");
    });
    await this.#waitFor(Promise.race([early, written]));
  }

  async finish(last: Uint8Array): Promise<void> {
    this.#size += last.length;
    if (this.#stream === undefined) {
      return withRetries("write", this.path, async (attempt) => {
        if (attempt > 0) await this.#createEmpty();
        (await exchange("PUT", await this.#locate(), last)).resume();
        await this.#checkSize();
      });
    }
    this.#stream.request.end(last);
    (await this.#waitFor(this.#stream.response)).resume();
    await withRetries("write", this.path, () => this.#checkSize());
  }

  async abort(): Promise<void> {
    this.#stream?.request.destroy();
  }

  /** The time that the task spends between pieces is no silence of the server's. */
  async #waitFor<Result>(work: Promise<Result>): Promise<Result> {
    const socket = this.#stream?.request.socket;
    socket?.setTimeout(timeoutMillis());
    const result = await retrying("write", this.path, ONCE, () => work);
    if (this.#stream?.request.writableEnded === false) this.#stream.request.socket?.setTimeout(0);
    return result;
  }

  /** A DataNode that refuses a file hangs up, and its reason is lost if bytes are still being sent. */
  async #createEmpty(): Promise<void> {
    (await exchange("PUT", await this.#locate())).resume();
  }

  /** The NameNode takes no data itself, and redirects to a DataNode. */
  async #locate(): Promise<URL> {
    const { url, response } = await askNameNode("PUT", this.path, { op: "CREATE", overwrite: "true" });
    const dataNode = redirectOf(response, url);
    if (dataNode !== undefined) return dataNode;
    response.resume();
    throw notWebHdfs();
  }

  async #checkSize(): Promise<void> {
    const { length } = await entryAt(this.path);
    if (length !== this.#size) throw new Fault("transient", `HDFS stored ${length} of ${this.#size} bytes`);
  }
}
