import { afterAll, beforeEach, expect, it } from "vitest";
import { nameNodesOf } from "../../io/fs/hdfs/address.js";
import { fileSystemOf } from "../../io/fs/resolve.js";
import { get, namesIn, put, useSettings } from "./behaviour.js";
import { type Call, mockServer, type Reply } from "./mock-server.js";

const stored = new Map<string, Buffer>();
const json = (body: unknown, status = 200): Reply => ({ status, body: JSON.stringify(body) });
const remote = (exception: string, status = 403) =>
  json({ RemoteException: { exception, message: "No\n\tat Java" } }, status);

const dataNode = await mockServer(({ method, path, query, body }) => {
  if (method === "PUT") stored.set(path, body);
  const start = Number(query.get("offset"));
  return { body: method === "PUT" ? "" : stored.get(path)?.subarray(start, start + Number(query.get("length"))) };
});

const nameNode = await mockServer(({ path, query }) => {
  const [op, bytes] = [query.get("op"), stored.get(path)];
  if (op === "CREATE" || op === "OPEN") {
    return { status: 307, headers: { location: `http://127.0.0.1:${dataNode.port}${path}?${query.toString()}` } };
  }
  if (bytes === undefined) return remote("FileNotFoundException", 404);
  if (op !== "RENAME") return json({ FileStatus: { type: "FILE", length: bytes.length } });
  stored.set(`/webhdfs/v1${query.get("destination")}`, bytes).delete(path);
  return {};
});

const root = `webhdfs://127.0.0.1:${nameNode.port}`;
const path = `${root}/file`;
const files = fileSystemOf(path);
const anyCall = () => true;
const QUICK = { "dfs.http.client.failover.sleep.base.millis": "1" };

afterAll(() => [nameNode, dataNode].forEach((node) => node.close()));
beforeEach(() => {
  useSettings(QUICK);
  nameNode.heal();
  dataNode.heal();
});

it("sends data only to the DataNode, and writes again after a reset or a loss", async () => {
  dataNode.spoil(anyCall, "reset", { status: 500 });
  await put(path, "first");
  dataNode.spoil(anyCall, { status: 201 });
  await put(path, "0123456789");
  expect(String(await get(path))).toBe("0123456789");
  expect(nameNode.calls.filter(({ body }) => body.length > 0)).toEqual([]);
});

it("reads through a reset, and a body that is cut, short or stalled", async () => {
  useSettings({ ...QUICK, "dfs.webhdfs.socket.read-timeout": "300ms", "dfs.http.client.retry.max.attempts": "9" });
  await put(path, "0123456789");
  nameNode.spoil(anyCall, remote("RetriableException"), "cut");
  dataNode.spoil(anyCall, "reset", "cut", "short", "stall");
  expect(String(await get(path, 2))).toBe("23456789");
});

it("names a DataNode that it cannot reach", async () => {
  await put(path, "x");
  dataNode.mishap = () => "reset";
  await expect(get(path)).rejects.toThrow(new RegExp(`after 6 tries.*127.0.0.1:${dataNode.port}`));
});

it("streams a large file, and fails if the stream does", async () => {
  const bytes = Buffer.alloc(9 * 2 ** 20, "abcdefg");
  await put(path, bytes);
  expect(stored.get("/webhdfs/v1/file")?.equals(bytes)).toBe(true);
  dataNode.spoil(({ body }) => body.length > 0, remote("DSQuotaExceededException"), "reset");
  await expect(put(path, bytes)).rejects.toThrow(/DSQuotaExceededException \(No\)\. Free some space/);
  await expect(put(path, bytes)).rejects.toThrow(/TASK_WRITE_FAILED.*connection failed/);
});

it("does not fail a rename whose answer was lost, nor pass one that was refused", async () => {
  await put(path, "x");
  nameNode.spoil(({ method }) => method === "PUT", "lost answer", json({ boolean: false }));
  await files.rename(path, `${root}/moved`);
  await expect(files.rename(`${root}/moved`, path)).rejects.toThrow(/HDFS refused/);
});

it.each([
  [remote("AccessControlException"), /PATH_ACCESS_DENIED.*HADOOP_USER_NAME/],
  [{ status: 401 }, /Kerberos/],
  [{ status: 404, body: "<html>" }, /http-address/],
  [{ body: "<html>" }, /not one of WebHDFS/],
  [{ status: 307, headers: { location: "/again" } }, /redirects without end/],
])("explains the answer %j", async (reply, message) => {
  nameNode.mishap = () => reply;
  await expect(files.status(path)).rejects.toThrow(message);
});

it("lists on a server that has no pages, and stops on one that repeats a page", async () => {
  const entries = { FileStatuses: { FileStatus: [{ pathSuffix: "a", type: "FILE" }] } };
  const unknown = json(
    { RemoteException: { exception: "IllegalArgumentException", message: "No LISTSTATUS_BATCH" } },
    400,
  );
  nameNode.mishap = ({ query }: Call) => (query.get("op") === "LISTSTATUS" ? json(entries) : unknown);
  expect(await namesIn(`${root}/folder`)).toEqual(["a"]);
  nameNode.mishap = () => json({ DirectoryListing: { partialListing: entries, remainingEntries: 1 } });
  await expect(namesIn(`${root}/folder`)).rejects.toThrow(/repeats a page/);
});

it("passes over a NameNode on standby", async () => {
  const standby = await mockServer(() => remote("StandbyException"));
  useSettings({
    "spark.hadoop.dfs.ha.namenodes.prod": "one,two",
    "spark.hadoop.dfs.namenode.http-address.prod.one": `127.0.0.1:${standby.port}`,
    "spark.hadoop.dfs.namenode.http-address.prod.two": `127.0.0.1:${nameNode.port}`,
  });
  await put("hdfs://prod/file", "x");
  expect(standby.calls).toHaveLength(1);
  standby.close();
});

it.each([
  ["hdfs://nn:8020/a", {}, "http://nn:9870"],
  ["hdfs://nn:50070/a", {}, "http://nn:50070"],
  ["hdfs://nn:54310/a", { "dfs.namenode.http-address": "0.0.0.0:50070" }, "http://nn:50070"],
  ["hdfs:///a", { "fs.defaultFS": "hdfs://nn:9000" }, "http://nn:9870"],
  ["webhdfs://nn:9000/a", { "dfs.namenode.http-address": "0.0.0.0:50070" }, "http://nn:9000"],
  ["swebhdfs://nn/a", {}, "https://nn:9871"],
])("works out the address of %s", (text, settings, origin) => {
  useSettings(settings);
  expect(nameNodesOf(text)).toEqual([origin]);
});
