import type { FileStatus, FileSystem, ReadableFile } from "../file-system.js";
import { childPath } from "../path.js";
import { chunkedFile } from "../remote/chunked-file.js";
import { Fault, reported } from "../remote/failure.js";
import { type FetchRange, rangedFile, receiveInto } from "../remote/ranged-file.js";
import { clusterPath } from "./address.js";
import { notWebHdfs, reaching, timeoutMillis } from "./http.js";
import { call, type Entry, entryAt, followed, withRetries } from "./name-node.js";
import { HdfsSink } from "./upload.js";

interface Outcome {
  readonly boolean: boolean;
}

interface Entries {
  readonly FileStatuses?: { readonly FileStatus: Entry[] };
}

interface Page {
  readonly DirectoryListing: { readonly partialListing: Entries; readonly remainingEntries: number };
}

export const hdfsFileSystem: FileSystem = {
  status: (path) => withRetries("read", path, () => statusOf(path)),
  list: listFolder,
  open: openFile,
  create: async (path) => chunkedFile(new HdfsSink(path)),
  makeDirectory: (path) =>
    withRetries("create", path, async () => expectDone(await call<Outcome>("PUT", path, { op: "MKDIRS" }))),
  rename: (from, to) => withRetries("move", `${from} to ${to}`, (attempt) => rename(from, to, attempt)),
  remove: (path) =>
    withRetries("remove", path, async () => {
      const outcome = await call<Outcome>("DELETE", path, { op: "DELETE", recursive: "true" });
      if (outcome.boolean === false && (await statusOf(path)) !== undefined) expectDone(outcome);
    }),
};

function statusFrom(path: string, { type, length, modificationTime }: Entry): FileStatus {
  return { path, isDirectory: type === "DIRECTORY", size: length, modified: modificationTime };
}

async function statusOf(path: string): Promise<FileStatus | undefined> {
  try {
    return statusFrom(path, await entryAt(path));
  } catch (error) {
    // HDFS reports a path that leads through a file as a fault of permissions.
    if (error instanceof Fault && (error.kind === "missing" || /is not a directory/.test(error.message)))
      return undefined;
    throw error;
  }
}

async function listFolder(path: string): Promise<FileStatus[]> {
  const pages: Entry[][] = [];
  for (let after: string | undefined = ""; after !== undefined; ) {
    const startAfter: string = after;
    const { entries, hasMore } = await withRetries("list", path, () => pageAfter(path, startAfter));
    pages.push(entries);
    after = hasMore ? entries.at(-1)?.pathSuffix : undefined;
  }
  const statuses = pages.flat().map((entry) => statusFrom(childPath(path, entry.pathSuffix), entry));
  return statuses.sort((a, b) => Number(a.path > b.path) - Number(a.path < b.path));
}

async function pageAfter(path: string, startAfter: string): Promise<{ entries: Entry[]; hasMore: boolean }> {
  let listing: Page["DirectoryListing"] | undefined;
  try {
    // Hadoop 3.5 ignores the documented spelling, `startAfter`.
    const parameters = { op: "LISTSTATUS_BATCH", ...(startAfter === "" ? {} : { startafter: startAfter }) };
    listing = (await call<Page>("GET", path, parameters)).DirectoryListing;
  } catch (error) {
    // Older servers and some gateways give only the whole listing.
    if (!(error instanceof Fault) || !error.message.includes("LISTSTATUS_BATCH") || startAfter !== "") throw error;
    listing = { partialListing: await call<Entries>("GET", path, { op: "LISTSTATUS" }), remainingEntries: 0 };
  }
  const entries = listing?.partialListing.FileStatuses?.FileStatus;
  if (listing === undefined || entries === undefined) throw notWebHdfs();
  if (startAfter !== "" && entries.some(({ pathSuffix }) => pathSuffix === startAfter)) {
    throw new Fault("other", "the server repeats a page of the listing");
  }
  return { entries, hasMore: listing.remainingEntries > 0 };
}

async function openFile(path: string): Promise<ReadableFile> {
  const opened = await withRetries("read", path, () => entryAt(path));
  if (opened.type === "DIRECTORY")
    throw reported("read", path, new Fault("other", "it is a folder, and a file is needed"));
  const fetchRange: FetchRange = async (target, offset) => {
    const count = Math.max(Math.min(target.length, opened.length - offset), 0);
    if (count === 0) return { count, version: undefined };
    return withRetries("read", path, async () => {
      const { url, response } = await followed("GET", path, { op: "OPEN", offset, length: count });
      await reaching(url, receiveInto(target.subarray(0, count), response, timeoutMillis()));
      // The data does not say which file it came from.
      const { fileId } = await entryAt(path);
      return { count, version: String(fileId) };
    });
  };
  return rangedFile(path, fetchRange, String(opened.fileId));
}

async function rename(from: string, to: string, attempt: number): Promise<void> {
  // An earlier try may have worked, and only its answer been lost.
  if (attempt > 0 && (await statusOf(from)) === undefined && (await statusOf(to)) !== undefined) return;
  const parameters = { op: "RENAME", destination: clusterPath(to), renameoptions: "OVERWRITE" };
  expectDone(await call<Outcome>("PUT", from, parameters));
}

function expectDone(outcome: Partial<Outcome>): void {
  if (outcome.boolean === false) throw new Fault("other", "HDFS refused, and gave no reason");
}
