type Zstd = typeof import("@bokuweb/zstd-wasm");

let loading: Promise<Zstd> | undefined;

/** The library is started once for each thread: starting it again would replace the memory that it is using. */
export function loadZstd(): Promise<Zstd> {
  return (loading ??= import("@bokuweb/zstd-wasm").then(async (zstd) => {
    await zstd.init();
    return zstd;
  }));
}
