import { randomUUID } from "node:crypto";
import { type Call, mockServer, type Reply } from "./mock-server.js";

const PAGE = 4;

const tag = (name: string, content: string | number | boolean) => `<${name}>${content}</${name}>`;
const escaped = (key: string) => new URLSearchParams({ k: key }).toString().slice(2);

export function s3Error(status: number, code: string, message = "No"): Reply {
  return { status, body: tag("Error", tag("Code", code) + tag("Message", message)) };
}

/** One bucket in memory, with short pages. */
export async function mockS3() {
  const objects = new Map<string, { bytes: Buffer; etag: string }>();
  const uploads = new Map<string, Buffer[]>();
  const store = (key: string, bytes: Buffer) => objects.set(key, { bytes, etag: randomUUID() });

  const list = (query: URLSearchParams): Reply => {
    const prefix = query.get("prefix") ?? "";
    const cut = (key: string) => (query.has("delimiter") ? key.indexOf("/", prefix.length) + 1 : 0);
    const keys = [...objects.keys()].filter((key) => key.startsWith(prefix));
    const after = Buffer.from(query.get("continuation-token") ?? "", "hex").toString();
    const names = [...new Set(keys.map((key) => key.slice(0, cut(key) || undefined)))].filter((name) => name > after);
    const page = names.sort().slice(0, Number(query.get("max-keys") ?? PAGE));
    const entries = page.map((name) =>
      cut(name) > 0
        ? tag("CommonPrefixes", tag("Prefix", escaped(name)))
        : tag(
            "Contents",
            tag("Key", escaped(name)) +
              tag("Size", objects.get(name)?.bytes.length ?? 0) +
              tag("LastModified", new Date().toISOString()),
          ),
    );
    const hasMore = page.length < names.length;
    const next = hasMore ? tag("NextContinuationToken", Buffer.from(page[page.length - 1]).toString("hex")) : "";
    return {
      body: tag("ListBucketResult", tag("EncodingType", "url") + tag("IsTruncated", hasMore) + next + entries.join("")),
    };
  };

  const read = (key: string, { method, headers }: Call): Reply => {
    const found = objects.get(key);
    if (found === undefined) return s3Error(404, "NoSuchKey");
    const { bytes, etag } = found;
    if (method === "HEAD") return { headers: { "content-length": bytes.length } };
    const [first, last] = rangeOf(headers.range);
    if (first >= bytes.length) return s3Error(416, "InvalidRange");
    const body = bytes.subarray(first, last + 1);
    return {
      status: 206,
      body,
      headers: { etag, "content-range": `bytes ${first}-${first + body.length - 1}/${bytes.length}` },
    };
  };

  const write = (key: string, { query, headers, body }: Call): Reply => {
    const source = headers["x-amz-copy-source"];
    const [first, last] = rangeOf(headers["x-amz-copy-source-range"]);
    const bytes = source
      ? objects.get(decodeURIComponent(String(source)).replace(/^[^/]+\//, ""))?.bytes.subarray(first, last + 1)
      : body;
    if (bytes === undefined) return s3Error(404, "NoSuchKey");
    const parts = uploads.get(query.get("uploadId") ?? "");
    if (parts) parts[Number(query.get("partNumber")) - 1] = bytes;
    else store(key, bytes);
    return {
      headers: { etag: "e" },
      body: source ? tag(parts ? "CopyPartResult" : "CopyObjectResult", tag("ETag", "e")) : "",
    };
  };

  const server = await mockServer((call) => {
    const { method, query } = call;
    const key = call.path.replace(/^\/[^/]+\/?/, "");
    const id = query.get("uploadId") ?? randomUUID();
    if (query.has("list-type")) return list(query);
    if (query.has("uploads") && method === "GET")
      return { body: tag("ListMultipartUploadsResult", tag("IsTruncated", false)) };
    if (query.has("uploads")) {
      uploads.set(id, []);
      return { body: tag("InitiateMultipartUploadResult", tag("UploadId", id)) };
    }
    if (method === "PUT") return write(key, call);
    if (method === "GET" || method === "HEAD") return read(key, call);
    if (method === "POST") store(key, Buffer.concat(uploads.get(id) ?? []));
    if (!uploads.delete(id)) objects.delete(key);
    return method === "POST" ? { body: tag("CompleteMultipartUploadResult", tag("ETag", "e")) } : { status: 204 };
  });
  return Object.assign(server, { objects, uploads, endpoint: `http://127.0.0.1:${server.port}` });
}

function rangeOf(header: unknown) {
  return /(\d+)-(\d+)/.exec(String(header))?.slice(1).map(Number) ?? [0, Infinity];
}
