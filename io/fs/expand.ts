import { SparkError } from "../../errors.js";
import type { FileStatus } from "./file-system.js";
import { isHidden, matchGlob } from "./glob.js";
import { baseName } from "./path.js";
import { recoverReplaced } from "./replace.js";
import { fileSystemOf, resolvePath } from "./resolve.js";

/**
 * The files that paths, folders and globs name, in order. Folders named `key=value` are always entered, and others only
 * with `recursive`. Names that start with `_` or `.` are skipped unless they are spelled out.
 */
export async function expandPaths(
  paths: readonly string[],
  { recursive = false }: { readonly recursive?: boolean } = {},
): Promise<FileStatus[]> {
  const files: FileStatus[] = [];
  const add = async (entry: FileStatus): Promise<void> => {
    if (!entry.isDirectory) return void files.push(entry);
    for (const child of await fileSystemOf(entry.path).list(entry.path)) {
      const name = baseName(child.path);
      if (!isHidden(name) && (!child.isDirectory || recursive || name.includes("="))) await add(child);
    }
  };
  for (const path of paths) {
    for (const match of await matchPath(path)) await add(match);
  }
  return files;
}

/** The files and folders that one path or glob names, of which there is at least one. */
export async function matchPath(userPath: string): Promise<FileStatus[]> {
  const path = resolvePath(userPath);
  const literal = (await fileSystemOf(path).status(path)) ?? (await recoverReplaced(path));
  const matches = literal === undefined ? await matchGlob(path) : [literal];
  if (matches.length > 0) return matches;
  throw new SparkError(
    "PATH_NOT_FOUND",
    `Path does not exist: ${path}. Check its spelling; a relative path starts from the working directory.`,
  );
}
