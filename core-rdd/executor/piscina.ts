import { createRequire } from "node:module";
import type * as Piscina from "piscina";

let loaded: typeof Piscina | undefined;

/** Loaded on first use, since a program of small queries starts no thread. */
export function piscina(): typeof Piscina {
  loaded ??= createRequire(import.meta.url)("piscina") as typeof Piscina;
  return loaded;
}
