import { randomBytes } from "node:crypto";
import { inspect } from "node:util";
import { SparkConf, SparkSession } from "flintframe";
import { afterAll, beforeEach, describe, expect, it } from "vitest";
import { fileSystemOf, resolvePath } from "../../io/fs/resolve.js";
import { copyRanges, uploadPartBytes } from "../../io/fs/s3/upload.js";
import { dropStoreSettings, setStoreSetting } from "../../io/fs/store-settings.js";
import { behavesAsAStore, get, namesIn, put, s3Settings, useSettings } from "./behaviour.js";
import { mockS3, s3Error } from "./mock-s3.js";
import type { Call } from "./mock-server.js";

const s3 = await mockS3();
const settings = s3Settings(s3.endpoint);
const path = "s3a://lake/file";
const files = fileSystemOf(path);
const anyCall = () => true;
const isPart = ({ query }: Call) => query.get("partNumber") === "2";
const withSettings = (more: Record<string, string>) => useSettings({ ...settings, ...more });

afterAll(() => s3.close());
beforeEach(() => {
  s3.heal();
  useSettings(settings);
});

describe("S3", () => behavesAsAStore("s3a://lake/data", settings));

describe("faults", () => {
  it("reads through throttling, a reset, and a body that is cut, short or stalled", async () => {
    withSettings({ "fs.s3a.connection.timeout": "300ms", "fs.s3a.retry.limit": "9" });
    await put(path, "0123456789");
    s3.spoil(anyCall, s3Error(503, "SlowDown"), "reset", "cut", "short", "stall", { status: 502, body: "<html" });
    expect(String(await get(path))).toBe("0123456789");
  });

  it("gives up after the limit, and does not repeat a refusal", async () => {
    await put(path, "0123456789");
    s3.mishap = () => "short";
    await expect(get(path)).rejects.toThrow(
      "Cannot read s3a://lake/file after 6 tries: the server sent 5 of 10 bytes.",
    );
    s3.heal();
    s3.mishap = () => s3Error(403, "AccessDenied");
    await expect(get(path)).rejects.toThrow(/PATH_ACCESS_DENIED.*AccessDenied/);
    expect(s3.calls).toHaveLength(1);
  });

  it("never takes part of a listing for the whole", async () => {
    const names = ["a", "b", "c", "d", "e", "f"];
    for (const name of names) await put(`s3://lake/list/${name}`, "");
    s3.spoil(({ query }) => query.has("continuation-token"), "cut", "short", { body: "" });
    expect(await namesIn("s3://lake/list")).toEqual(names);
  });

  it("refuses a server that ignores ranges, and an object that is replaced during a read", async () => {
    await put(path, Buffer.alloc(200_000));
    s3.spoil(anyCall, { body: "the whole object" });
    await expect(get(path, 4, 2)).rejects.toThrow(/range of bytes/);
    const file = await files.open(path);
    await file.read(new Uint8Array(1), 0);
    await put(path, Buffer.alloc(200_000));
    await expect(file.read(new Uint8Array(1), 100_000)).rejects.toThrow(/replaced during the read/);
  });

  it("repeats a part, and an error that arrives with status 200", async () => {
    const bytes = randomBytes(6 * 2 ** 20);
    s3.spoil(isPart, "reset", s3Error(500, "InternalError"));
    await put(path, bytes);
    s3.spoil(({ method, query }) => method === "POST" && query.has("uploadId"), s3Error(200, "InternalError"));
    await files.rename(path, "s3a://lake/moved");
    expect(s3.objects.get("moved")?.bytes.equals(bytes)).toBe(true);
  });

  it("aborts an upload or a copy whose part fails", async () => {
    await put(path, Buffer.alloc(6 * 2 ** 20));
    s3.mishap = (call) => (isPart(call) ? s3Error(400, "InvalidRequest") : undefined);
    const file = await files.create("s3://lake/failed");
    await expect(file.write(Buffer.alloc(21 * 2 ** 20))).rejects.toThrow(
      /Cannot write s3:\/\/lake\/failed.*InvalidRequest/,
    );
    await expect(file.close()).rejects.toThrow(/InvalidRequest/);
    await expect(files.rename(path, "s3://lake/failed")).rejects.toThrow(/InvalidRequest/);
    expect([s3.uploads.size, s3.objects.has("failed"), s3.objects.has("file")]).toEqual([0, false, true]);
  });
});

describe("large objects", () => {
  it("are read in few requests, whatever the size of the reads", async () => {
    const bytes = randomBytes(4 * 2 ** 20);
    await put(path, bytes);
    s3.heal();
    const [file, read] = [await files.open(path), Buffer.alloc(bytes.length)];
    for (let at = 0; at < read.length; ) at += await file.read(read.subarray(at, at + 9999), at);
    expect([read.equals(bytes), s3.calls.length]).toEqual([true, 4]);
  });

  it("are read beyond 32 bits, and copied in parts beyond 5 GB", async () => {
    const size = 6 * 2 ** 30;
    withSettings({ "spark.hadoop.fs.s3a.multipart.threshold": "1t" });
    s3.spoil(anyCall, {
      status: 206,
      body: "ok",
      headers: { "content-range": `bytes ${size - 2}-${size - 1}/${size}` },
    });
    expect(String(await get(path, size - 2))).toBe("ok");
    await files.objects?.copy({ path, size, isDirectory: false, modified: 0 }, "s3://lake/huge");
    const ranges = s3.calls.flatMap(({ headers }) => headers["x-amz-copy-source-range"] ?? []);
    expect(ranges.sort()).toEqual(["bytes=0-5368709119", `bytes=5368709120-${size - 1}`]);
  });

  it("stay within 10,000 parts", () => {
    const parts = Array.from({ length: 10_000 }, (_, before) => uploadPartBytes(8 * 2 ** 20, before));
    expect(parts.reduce((sum, part) => sum + part)).toBeGreaterThan(5 * 2 ** 40);
    expect(copyRanges(5 * 2 ** 40, 2 ** 27)).toHaveLength(10_000);
  });
});

describe("settings", () => {
  it("prefers a bucket's own, and sends encryption and access lists", async () => {
    withSettings({
      "fs.s3a.session.token": "general-token",
      "fs.s3a.bucket.other.access.key": "own-key",
      "fs.s3a.encryption.algorithm": "SSE-KMS",
      "fs.s3a.acl.default": "BucketOwnerFullControl",
      "fs.s3a.bucket.open.aws.credentials.provider": "org.apache.hadoop.fs.s3a.AnonymousAWSCredentialsProvider",
    });
    for (const bucket of ["lake", "other", "open"]) await put(`s3a://${bucket}/x`, "");
    const [lake, other, open] = s3.calls.map(({ headers }) => headers);
    expect(lake).toMatchObject({
      "x-amz-security-token": "general-token",
      "x-amz-server-side-encryption": "aws:kms",
      "x-amz-acl": "bucket-owner-full-control",
    });
    expect(other.authorization).toContain("own-key/");
    expect([other["x-amz-security-token"], open.authorization]).toEqual([undefined, undefined]);
  });

  it.each([
    ["multipart.size", "1k", /multipart\.size cannot be '1k'/],
    ["secret.key", "", /Set both/],
    ["encryption.algorithm", "SSE-C", /UNSUPPORTED_FEATURE/],
  ])("refuses %s = %j", async (name, value, message) => {
    withSettings({ [`spark.hadoop.fs.s3a.${name}`]: value });
    await expect(files.status(path)).rejects.toThrow(message);
  });

  it("does not choose between two contexts that disagree", async () => {
    const other = {};
    setStoreSetting(other, "fs.s3a.access.key", "another");
    await expect(files.status(path)).rejects.toThrow(/Two running contexts/);
    dropStoreSettings(other);
  });

  it("reach running threads when they change, and are hidden when shown", async () => {
    const spark = SparkSession.builder.master("local[1]").getOrCreate();
    for (const [key, value] of Object.entries(settings)) spark.conf.set(key, value);
    await put(path, "a\nb\n");
    const lines = spark.sparkContext.textFile(path).map((line) => line);
    expect(await lines.count()).toBe(2);
    const set = await spark.sql("SET spark.hadoop.fs.s3a.access.key = renewed-key").collect();
    s3.heal();
    await lines.count();
    expect(s3.calls.at(-1)?.headers.authorization).toContain("renewed-key/");
    const shown = [set, await spark.sql("SET").collect(), new SparkConf(settings).toDebugString()];
    expect(JSON.stringify(shown)).not.toMatch(/hush|renewed|made-up/);
    await spark.stop();
  });
});

describe("secrets", () => {
  it("are not repeated from a server's answer", async () => {
    s3.mishap = () => s3Error(403, "InvalidAccessKeyId", "made-up-key-id is unknown");
    const shown = inspect(await files.status(path).catch((error) => error), { depth: 9 });
    expect(shown).toMatch(/InvalidAccessKeyId.*fs\.s3a\.access\.key/);
    expect(shown).not.toContain("made-up");
  });

  it.each(["s3n://id:hush@lake/x", "s3a://id:hush/more@lake/x", "webhdfs://me:hush@127.0.0.1/x"])(
    "are refused in %s",
    (text) => {
      expect(() => resolvePath(text)).toThrow(/^(?!.*hush).*INVALID_PATH/);
    },
  );
});
