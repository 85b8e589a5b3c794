import type { CompletedPart } from "@aws-sdk/client-s3";
import type { FileStatus } from "../file-system.js";
import { inParallel } from "../in-parallel.js";
import { childPath, rootOf } from "../path.js";
import type { ChunkSink } from "../remote/chunked-file.js";
import { type Address, addressOf, type Bucket, bucketOf } from "./bucket.js";
import { MAX_PART_BYTES } from "./settings.js";

const MAX_PARTS = 10_000;
const PARTS_IN_FLIGHT = 3;

/** Parts double after every thousand, so a file of unknown length fits S3's 10,000 until it has terabytes. */
export function uploadPartBytes(first: number, partsBefore: number): number {
  return Math.min(first * 2 ** Math.floor(partsBefore / 1000), MAX_PART_BYTES);
}

/** The first and last byte of each part of a copy. */
export function copyRanges(size: number, partBytes: number): [first: number, last: number][] {
  const step = Math.max(partBytes, Math.ceil(size / MAX_PARTS));
  return Array.from({ length: Math.ceil(size / step) }, (_, part) => [
    part * step,
    Math.min((part + 1) * step, size) - 1,
  ]);
}

/** An object in the making, of which nothing can be read before `complete`. */
class MultipartUpload {
  readonly #parts: CompletedPart[] = [];

  constructor(
    private readonly bucket: Bucket,
    private readonly path: string,
    private readonly id: string | undefined,
  ) {}

  static async start(bucket: Bucket, path: string): Promise<MultipartUpload> {
    const { UploadId } = await bucket.request("write", path, (client, at) =>
      client.createMultipartUpload({ ...at, ...bucket.settings.newObjects }),
    );
    return new MultipartUpload(bucket, path, UploadId);
  }

  async send(PartNumber: number, Body: Uint8Array): Promise<void> {
    const { ETag } = await this.bucket.request("write", this.path, (client, at) =>
      client.uploadPart({ ...at, UploadId: this.id, PartNumber, Body }),
    );
    this.#parts[PartNumber - 1] = { PartNumber, ETag };
  }

  async copy(PartNumber: number, CopySource: string, [first, last]: [number, number]): Promise<void> {
    const { CopyPartResult } = await this.bucket.request("write", this.path, (client, at) =>
      client.uploadPartCopy({
        ...at,
        UploadId: this.id,
        PartNumber,
        CopySource,
        CopySourceRange: `bytes=${first}-${last}`,
      }),
    );
    this.#parts[PartNumber - 1] = { PartNumber, ETag: CopyPartResult?.ETag };
  }

  async complete(): Promise<void> {
    await this.bucket.request("write", this.path, (client, at) =>
      client.completeMultipartUpload({ ...at, UploadId: this.id, MultipartUpload: { Parts: this.#parts } }),
    );
  }

  /** Never throws: the failure that led here is the one to report. */
  async abort(): Promise<void> {
    await this.bucket
      .request("remove", this.path, (client, at) => client.abortMultipartUpload({ ...at, UploadId: this.id }))
      .catch(() => {});
  }
}

/** Writes a small object with one request, and a larger one in parts while its next bytes are made. */
export class ObjectSink implements ChunkSink {
  readonly #inFlight: Promise<void>[] = [];
  #upload: MultipartUpload | undefined;
  #parts = 0;

  constructor(
    private readonly bucket: Bucket,
    private readonly path: string,
  ) {}

  chunkBytes(): number {
    return uploadPartBytes(this.bucket.settings.partBytes, this.#parts);
  }

  async add(chunk: Uint8Array): Promise<void> {
    this.#upload ??= await MultipartUpload.start(this.bucket, this.path);
    const sent = this.#upload.send(++this.#parts, chunk);
    // Its failure is thrown when its turn comes to be awaited.
    sent.catch(() => {});
    if (this.#inFlight.push(sent) === PARTS_IN_FLIGHT) await this.#inFlight.shift();
  }

  async finish(last: Uint8Array): Promise<void> {
    if (this.#upload === undefined) return putObject(this.path, last);
    if (last.length > 0) await this.add(last);
    await Promise.all(this.#inFlight);
    await this.#upload.complete();
  }

  async abort(): Promise<void> {
    // A part that arrives after the abort would be stored, and charged for.
    await Promise.allSettled(this.#inFlight);
    await this.#upload?.abort();
  }
}

export async function putObject(path: string, Body: Uint8Array): Promise<void> {
  const bucket = await bucketOf(path);
  await bucket.request("write", path, (client, at) => client.putObject({ ...at, ...bucket.settings.newObjects, Body }));
}

export async function copyObject({ path, size }: FileStatus, to: string): Promise<void> {
  const bucket = await bucketOf(to);
  const { copyThreshold, newObjects } = bucket.settings;
  const CopySource = sourceOf(addressOf(path));
  if (size <= copyThreshold) {
    await bucket.request("write", to, (client, at) => client.copyObject({ ...at, ...newObjects, CopySource }));
    return;
  }
  const upload = await MultipartUpload.start(bucket, to);
  try {
    const parts = [...copyRanges(size, copyThreshold).entries()];
    await inParallel(parts, ([index, range]) => upload.copy(index + 1, CopySource, range));
    await upload.complete();
  } catch (error) {
    await upload.abort();
    throw error;
  }
}

function sourceOf({ Bucket, Key }: Address): string {
  return `${Bucket}/${Key.split("/").map(encodeURIComponent).join("/")}`;
}

/** Aborts the uploads that threads left unfinished when they died. */
export async function abortUploadsUnder(folder: string): Promise<void> {
  const bucket = await bucketOf(folder);
  const { Bucket, Key: Prefix } = addressOf(childPath(folder, ""));
  let markers = {};
  for (let isTruncated = true; isTruncated; ) {
    const page = await bucket.request("list", folder, (client) =>
      client.listMultipartUploads({ Bucket, Prefix, ...markers }),
    );
    const uploads = (page.Uploads ?? []).filter(({ Key }) => Key?.startsWith(Prefix));
    await inParallel(uploads, ({ Key, UploadId }) =>
      new MultipartUpload(bucket, rootOf(folder) + Key, UploadId).abort(),
    );
    markers = { KeyMarker: page.NextKeyMarker, UploadIdMarker: page.NextUploadIdMarker };
    isTruncated = page.IsTruncated === true;
  }
}
