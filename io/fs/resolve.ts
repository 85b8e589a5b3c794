import { posix, resolve } from "node:path";
import { SparkError, unsupported } from "../../errors.js";
import type { FileSystem } from "./file-system.js";
import { localFileSystem, withForwardSlashes } from "./local.js";
import { rootOf } from "./path.js";
import { REMOTE_SCHEMES } from "./remote/schemes.js";

const SCHEME = /^([a-z][a-z0-9+.-]+):\/\//i;
const FILE_SCHEME = /^file:(?:\/\/(?:localhost(?=\/))?)?(?:\/(?=[a-z]:\/))?/i;

/** A user's path or `file:` URI as an absolute path, which means the same on every thread. */
export function resolvePath(userPath: string): string {
  if (typeof userPath !== "string" || userPath === "") {
    throw new SparkError("INVALID_PATH", "A path must be a string that is not empty.");
  }
  if (FILE_SCHEME.test(userPath)) return withForwardSlashes(resolve(unescaped(userPath.replace(FILE_SCHEME, ""))));
  return SCHEME.test(userPath) ? remotePath(userPath) : withForwardSlashes(resolve(userPath));
}

export function fileSystemOf(path: string): FileSystem {
  const scheme = SCHEME.exec(path)?.[1];
  if (scheme === undefined) return localFileSystem;
  const remote = REMOTE_SCHEMES.get(scheme);
  if (remote !== undefined) return remote;
  throw unsupported(`The file system \`${scheme}://\``);
}

/** As in Hadoop, nothing is percent-decoded, and `//`, `.` and `..` mean what they do on a disk. */
function remotePath(userPath: string): string {
  const root = rootOf(userPath);
  const [scheme, , authority] = root.split("/");
  const isBucket = /^s3[an]?:$/i.test(scheme);
  // A secret key may hold a slash, which leaves its `@` outside the authority.
  if (authority.includes("@") || (isBucket && authority.includes(":"))) {
    throw new SparkError(
      "INVALID_PATH",
      "A path cannot hold a user, a key or a bucket's port, since paths are shown in plans and errors. Use the spark.hadoop settings.",
    );
  }
  if (isBucket && authority === "") throw new SparkError("INVALID_PATH", `${userPath} names no bucket.`);
  return `${scheme.toLowerCase()}//${authority}${posix.resolve("/", `./${userPath.slice(root.length)}`)}`;
}

/** A URI's percent escapes are decoded, unless it has a bare `%` and so was never escaped. */
function unescaped(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
