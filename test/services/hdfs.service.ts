// servers: hdfs
import { afterEach, expect, it, vi } from "vitest";
import { fileSystemOf } from "../../io/fs/resolve.js";
import { behavesAsAStore, namesIn, put, useSettings } from "../stores/behaviour.js";
import { expectRetailJobToRun } from "./retail-job.js";

const { HDFS_URL: rpc = "", WEBHDFS_URL: web = "" } = process.env;

afterEach(() => void vi.unstubAllEnvs());

behavesAsAStore(`${rpc}/data`, { "spark.hadoop.dfs.namenode.http-address": new URL(web).host });

it("runs the retail job with only its paths pointing there", async () => {
  await expectRetailJobToRun(`${web}/retail`);
});

it("says what to do about a port that is not WebHDFS", async () => {
  useSettings({});
  await expect(namesIn(`${rpc}/data`)).rejects.toThrow(/dfs\.namenode\.http-address/);
  expect(await namesIn(`${web.replace("webhdfs", "hdfs")}/retail`)).toEqual(["in", "out"]);
});

it("reports HDFS's own refusals", async () => {
  await expect(put(`${web}/a:b`, "x")).rejects.toThrow(/Cannot write .*a:b: HDFS answered/);
  vi.stubEnv("HADOOP_USER_NAME", "stranger");
  for (const size of [1, 3 * 2 ** 20, 9 * 2 ** 20]) {
    await expect(put(`${web}/retail/x`, Buffer.alloc(size))).rejects.toThrow(/ACCESS_DENIED.*user=stranger/);
  }
});

it("notices a file that is replaced while it is read", async () => {
  await put(`${web}/swap`, Buffer.alloc(200_000, 1));
  const file = await fileSystemOf(web).open(`${web}/swap`);
  await file.read(new Uint8Array(10), 0);
  await put(`${web}/swap`, Buffer.alloc(200_000, 2));
  await expect(file.read(new Uint8Array(10), 150_000)).rejects.toThrow(/replaced during the read/);
});
