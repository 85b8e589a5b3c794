// servers: s3
import { S3 } from "@aws-sdk/client-s3";
import { beforeAll, expect, it } from "vitest";
import { expandPaths } from "../../io/fs/expand.js";
import { inParallel } from "../../io/fs/in-parallel.js";
import { fileSystemOf } from "../../io/fs/resolve.js";
import { behavesAsAStore, get, namesIn, s3Settings } from "../stores/behaviour.js";
import { expectRetailJobToRun } from "./retail-job.js";

const endpoint = process.env.S3_ENDPOINT ?? "";
const settings = s3Settings(endpoint);
const credentials = { accessKeyId: "made-up-key-id", secretAccessKey: "made-up/hush-hush" };
const client = new S3({ endpoint, credentials, region: "us-east-1", forcePathStyle: true });
const Bucket = "lake";

beforeAll(() => client.createBucket({ Bucket }).then(() => {}));

behavesAsAStore("s3a://lake/data", settings);

it("runs the retail job", () =>
  expectRetailJobToRun("s3://lake/retail", {
    AWS_ENDPOINT_URL: endpoint,
    AWS_ACCESS_KEY_ID: credentials.accessKeyId,
    AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
  }));

it("lists more than a page of keys", async () => {
  const names = Array.from({ length: 1010 }, (_, index) => `k ${String(index).padStart(4, "0")}`);
  await inParallel(names, (name) => client.putObject({ Bucket, Key: `many/${name}`, Body: "x" }));
  expect(await namesIn("s3n://lake/many")).toEqual(names);
});

it("reads keys that no folder could hold", async () => {
  const keys = ["wild//empty", "wild/bell\u0007", "wild/end "];
  for (const Key of [...keys, "wild/old_$folder$"]) await client.putObject({ Bucket, Key, Body: Key });
  const found = await expandPaths(["s3://lake/wild"], { recursive: true });
  expect(await Promise.all(found.map(async ({ path }) => String(await get(path))))).toEqual(keys);
});

it("aborts an upload that was left unfinished in a folder that it removes", async () => {
  await client.createMultipartUpload({ Bucket, Key: "left/part" });
  await fileSystemOf("s3://lake/").remove("s3://lake/left");
  expect((await client.listMultipartUploads({ Bucket })).Uploads ?? []).toEqual([]);
});

it("names a missing bucket", () =>
  expect(expandPaths(["s3://nowhere/x"])).rejects.toThrow(/s3:\/\/nowhere\/x.*NoSuchBucket/));
