/**
 * Work that several jobs may need at once, such as a shuffle. One job does it, and another takes over if that one ends.
 */
export class SharedWork {
  readonly #running = new WeakMap<object, Promise<unknown>>();

  async ensure(key: object, isDone: () => boolean, work: () => Promise<void>, signal: AbortSignal): Promise<void> {
    while (!isDone()) {
      signal.throwIfAborted();
      const running = this.#running.get(key);
      if (running) {
        await settledOrAborted(running, signal);
        continue;
      }
      // Starting on a new stack lets work wait for other work to any depth.
      const own = Promise.resolve()
        .then(work)
        .finally(() => this.#running.delete(key));
      this.#running.set(key, own);
      await own;
    }
  }
}

function settledOrAborted(promise: Promise<unknown>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      signal.removeEventListener("abort", done);
      resolve();
    };
    signal.addEventListener("abort", done);
    promise.then(done, done);
  });
}
