import type { FileStatus } from "./file-system.js";
import { baseName, childPath, parentPath } from "./path.js";
import { fileSystemOf } from "./resolve.js";

/** Where the old data waits between the two renames of an overwrite. It is always complete. */
function replacedPath(path: string): string {
  return childPath(parentPath(path), `.${baseName(path)}.replaced`);
}

/** Puts `ready` in the place of whatever is at `path`, which moves to `trash`. One of the two survives any crash. */
export async function replacePath(path: string, ready: FileStatus, trash: string): Promise<void> {
  const fileSystem = fileSystemOf(path);
  const old = await fileSystem.status(path);
  if (old === undefined || !(old.isDirectory || ready.isDirectory)) return fileSystem.rename(ready.path, path);
  const replaced = replacedPath(path);
  await fileSystem.remove(replaced);
  await fileSystem.rename(path, replaced);
  try {
    await fileSystem.rename(ready.path, path);
  } catch (error) {
    await recoverReplaced(path);
    throw error;
  }
  // A rename and not a removal, so that a crash cannot leave half of the old data to be recovered.
  await fileSystem.rename(replaced, trash);
}

/** What is at `path`, after putting back the old data of an overwrite that stopped between its renames. */
export async function recoverReplaced(path: string): Promise<FileStatus | undefined> {
  const fileSystem = fileSystemOf(path);
  const present = await fileSystem.status(path);
  if (present !== undefined || fileSystem.objects !== undefined) return present;
  if ((await fileSystem.status(replacedPath(path))) === undefined) return undefined;
  await fileSystem.rename(replacedPath(path), path);
  return fileSystem.status(path);
}
