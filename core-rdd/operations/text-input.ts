import { expandPaths } from "../../io/fs/expand.js";
import type { FileStatus } from "../../io/fs/file-system.js";
import { fileSystemOf, resolvePath } from "../../io/fs/resolve.js";
import { type LineSplit, planLineSplits, readLines, readWholeText } from "../../io/text/lines.js";
import { invalidArgument } from "../arguments.js";
import { deferred, type Lineage, narrow, parts } from "../lineage/node.js";
import { type Chunks, chunkStep, type TaskContext } from "../lineage/step.js";

type Paths = string | readonly string[];

const MAX_SPLIT_BYTES = 32 * 1024 * 1024;
/** A file is cut further, for more threads than `minPartitions`, only into splits of at least this size. */
const MIN_SPLIT_BYTES = 1024 * 1024;

export function textFile(paths: Paths, minPartitions: number, parallelism: number): Lineage {
  checkPaths("textFile", paths);
  const plan = async (): Promise<Lineage> => {
    const files = await filesOf(paths);
    const bytes = totalBytes(files);
    // A whole number of splits for each thread, so that none is left alone with the last one.
    const evenCount = Math.ceil(bytes / MAX_SPLIT_BYTES / parallelism) * parallelism;
    const forThreads = Math.max(Math.ceil(bytes / Math.max(evenCount, 1)), MIN_SPLIT_BYTES);
    let splits = await planLineSplits(files, { splitBytes: Math.min(Math.ceil(bytes / minPartitions), forThreads) });
    if (splits.length < minPartitions)
      splits = await planLineSplits(files, { splitBytes: Math.floor(bytes / minPartitions) });
    const partitions = splits.map((split) => [split]);
    return narrow("textFile", [parts("splits", partitions)], chunkStep(import.meta.url, readSplits, undefined));
  };
  return deferred("textFile", plan, { width: Math.max(minPartitions, parallelism) });
}

export async function* readSplits(_: undefined, [input]: Chunks<LineSplit>[], context: TaskContext): Chunks<string> {
  for await (const [split] of input) {
    for await (const lines of readLines(split)) {
      context.checkCancelled();
      yield lines;
    }
  }
}

export function wholeTextFiles(paths: Paths, minPartitions: number, parallelism: number): Lineage {
  checkPaths("wholeTextFiles", paths);
  const width = Math.max(minPartitions, parallelism);
  const plan = async (): Promise<Lineage> => {
    const files = await filesOf(paths);
    const share = Math.min(totalBytes(files) / width, MAX_SPLIT_BYTES);
    const partitions: FileStatus[][] = [];
    let room = 0;
    for (const file of files) {
      if (room <= 0) {
        partitions.push([]);
        room = share;
      }
      partitions[partitions.length - 1].push(file);
      room -= file.size;
    }
    return narrow("wholeTextFiles", [parts("files", partitions)], chunkStep(import.meta.url, readFiles, undefined));
  };
  return deferred("wholeTextFiles", plan, { width });
}

export async function* readFiles(_: undefined, [input]: Chunks<FileStatus>[], context: TaskContext): Chunks {
  for await (const files of input) {
    for (const file of files) {
      context.checkCancelled();
      yield [[file.path, await readWholeText(file)]];
    }
  }
}

function checkPaths(operation: string, paths: Paths): void {
  const isValid = [paths].flat().every((path) => typeof path === "string" && path !== "");
  if (!isValid) throw invalidArgument(operation, "a path or a list of paths", paths);
}

/** A comma separates paths, unless it is inside a glob's braces or the whole text names something. */
async function filesOf(paths: Paths): Promise<FileStatus[]> {
  if (typeof paths !== "string") return expandPaths(paths);
  const whole = resolvePath(paths);
  if (
    !paths.includes(",") ||
    (await fileSystemOf(whole)
      .status(whole)
      .catch(() => undefined))
  )
    return expandPaths([paths]);
  return expandPaths(paths.split(/,(?![^{]*\})/).filter((path) => path !== ""));
}

function totalBytes(files: readonly FileStatus[]): number {
  return files.reduce((total, file) => total + file.size, 0);
}
