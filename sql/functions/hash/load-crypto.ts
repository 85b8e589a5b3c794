import type * as Crypto from "node:crypto";
import { createRequire } from "node:module";

/** Loaded on first use, because it adds to the start-up time of every thread. */
export function loadCrypto(): typeof Crypto {
  return createRequire(import.meta.url)("node:crypto") as typeof Crypto;
}
