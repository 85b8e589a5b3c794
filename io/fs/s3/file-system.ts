import type { Readable } from "node:stream";
import type { FileSystem, ObjectStore } from "../file-system.js";
import { inParallel } from "../in-parallel.js";
import { childPath } from "../path.js";
import { chunkedFile } from "../remote/chunked-file.js";
import { Fault, MISSING, reported } from "../remote/failure.js";
import { type FetchedRange, rangedFile, receiveInto } from "../remote/ranged-file.js";
import { addressOf, bucketOf, httpStatusOf } from "./bucket.js";
import { allUnder, entriesOf, statusOf } from "./listing.js";
import { abortUploadsUnder, copyObject, ObjectSink, putObject } from "./upload.js";

const RANGE_PAST_END = 416;

export const s3Objects: ObjectStore = {
  listAll: (folder) => allUnder(folder),
  copy: copyObject,
  removeObjects,
};

export const s3FileSystem: FileSystem = {
  status: statusOf,
  list: entriesOf,
  open: async (path) => rangedFile(path, (target, position) => fetchRange(path, target, position)),
  create: async (path) => chunkedFile(new ObjectSink(await bucketOf(path), path)),

  async makeDirectory(path: string): Promise<void> {
    if (addressOf(path).Key !== "") await putObject(childPath(path, ""), new Uint8Array(0));
  },

  async rename(from: string, to: string): Promise<void> {
    const source = await statusOf(from);
    if (source === undefined) throw reported("move", `${from} to ${to}`, new Fault("missing", MISSING));
    const objects = source.isDirectory ? await allUnder(from) : [source];
    await inParallel(objects, (object) => copyObject(object, to + object.path.slice(from.length)));
    await removeObjects(objects.map(({ path }) => path));
  },

  async remove(path: string): Promise<void> {
    if (addressOf(path).Key === "") throw reported("remove", path, new Fault("other", "it is a whole bucket"));
    // Listing uploads takes a permission of its own, which writing does not need.
    await abortUploadsUnder(path).catch(() => {});
    const found = await statusOf(path);
    if (found === undefined) return;
    const objects = found.isDirectory ? await allUnder(path) : [found];
    await removeObjects(objects.map((object) => object.path));
  },
};

/** One request each: the bulk request cannot name every key, and stores disagree about its checksum. */
async function removeObjects(paths: readonly string[]): Promise<void> {
  await inParallel(paths, async (path) =>
    (await bucketOf(path)).request("remove", path, (client, at) => client.deleteObject(at)),
  );
}

async function fetchRange(path: string, target: Uint8Array, position: number): Promise<FetchedRange> {
  const bucket = await bucketOf(path);
  return bucket.request("read", path, async (client, at) => {
    const Range = `bytes=${position}-${position + target.length - 1}`;
    const answer = await client.getObject({ ...at, Range }).catch((error: unknown) => {
      if (httpStatusOf(error) !== RANGE_PAST_END) throw error;
    });
    if (!answer) return { count: 0, version: undefined };
    const body = answer.Body as Readable;
    const [, start = 0, size = answer.ContentLength] = /(\d+)-\d+\/(\d+)/.exec(answer.ContentRange ?? "") ?? [];
    if (size === undefined || (Number(start) !== position && Number(size) > 0)) {
      body.destroy();
      throw new Fault("other", "the server does not answer requests for a range of bytes");
    }
    const count = Math.max(Math.min(target.length, Number(size) - position), 0);
    await receiveInto(target.subarray(0, count), body, bucket.settings.timeoutMillis);
    return { count, version: answer.ETag };
  });
}
