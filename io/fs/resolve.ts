import { resolve } from "node:path";
import { SparkError, unsupported } from "../../errors.js";
import type { FileSystem } from "./file-system.js";
import { localFileSystem, withForwardSlashes } from "./local.js";

const SCHEME = /^([a-z][a-z0-9+.-]+):\/\//i;
const FILE_SCHEME = /^file:(?:\/\/(?:localhost(?=\/))?)?(?:\/(?=[a-z]:\/))?/i;

/** A user's path or `file:` URI as an absolute path, which means the same on every thread. */
export function resolvePath(userPath: string): string {
  if (typeof userPath !== "string" || userPath === "") {
    throw new SparkError("INVALID_PATH", "A path must be a string that is not empty.");
  }
  if (FILE_SCHEME.test(userPath)) return withForwardSlashes(resolve(unescaped(userPath.replace(FILE_SCHEME, ""))));
  return SCHEME.test(userPath) ? userPath.replace(/\/+$/, "") : withForwardSlashes(resolve(userPath));
}

export function fileSystemOf(path: string): FileSystem {
  const scheme = SCHEME.exec(path)?.[1];
  if (scheme === undefined) return localFileSystem;
  throw unsupported(`The file system \`${scheme}://\``);
}

/** A URI's percent escapes are decoded, unless it has a bare `%` and so was never escaped. */
function unescaped(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
