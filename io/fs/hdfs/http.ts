// One exchange with a NameNode or a DataNode.
import { type ClientRequest, request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import { text } from "node:stream/consumers";
import { connectionFault, Fault, type FaultKind, isTransientStatus, MISSING } from "../remote/failure.js";
import { silence } from "../remote/ranged-file.js";
import { millisSetting } from "../store-settings.js";

const CHECK_PORT = "Use webhdfs://host:HTTP_PORT, or set spark.hadoop.dfs.namenode.http-address";
const FREE_SPACE = "Free some space, or write somewhere else";

const EXCEPTIONS = new Map<string, readonly [kind: FaultKind, advice?: string]>([
  ["AccessControlException", ["denied", "HADOOP_USER_NAME chooses the user"]],
  ["SecurityException", ["denied"]],
  ["DSQuotaExceededException", ["other", FREE_SPACE]],
  ["NSQuotaExceededException", ["other", FREE_SPACE]],
  ["SafeModeException", ["transient", "Wait until the NameNode leaves safe mode"]],
  ["StandbyException", ["transient", "Name the active NameNode, or set spark.hadoop.dfs.ha.namenodes.NAME"]],
  ["RetriableException", ["transient"]],
  ["ObserverRetryOnActiveException", ["transient"]],
  ["AlreadyBeingCreatedException", ["transient"]],
  ["RecoveryInProgressException", ["transient"]],
]);

export interface Exchange {
  /** The caller ends it. */
  readonly request: ClientRequest;
  /** A success or a redirect. Anything else is a `Fault`. */
  readonly response: Promise<IncomingMessage>;
}

export function timeoutMillis(): number {
  return millisSetting("dfs.webhdfs.socket.read-timeout") ?? 60_000;
}

export function startExchange(method: string, url: URL): Exchange {
  const timeout = timeoutMillis();
  const headers = { "content-type": "application/octet-stream", "x-xsrf-header": "true" };
  const request = (url.protocol === "https:" ? httpsRequest : httpRequest)(url, { method, headers, timeout });
  request.on("timeout", () => request.destroy(silence(timeout)));
  const answered = new Promise<IncomingMessage>((resolve, reject) =>
    request.on("response", resolve).on("error", reject),
  );
  return { request, response: reaching(url, answered.then(checked)) };
}

export function exchange(method: string, url: URL, body?: Uint8Array): Promise<IncomingMessage> {
  const { request, response } = startExchange(method, url);
  request.end(body);
  return response;
}

/** Names the machine in a failure of the connection, since a DataNode may be out of reach when its NameNode is not. */
export function reaching<Result>(url: URL, work: Promise<Result>): Promise<Result> {
  return work.catch((error: unknown) => {
    throw connectionFault(error, `Check that ${url.host} serves WebHDFS and can be reached from here`);
  });
}

/** Where a redirect points, or `undefined` if the response is none. */
export function redirectOf(response: IncomingMessage, from: URL): URL | undefined {
  const { statusCode = 0, headers } = response;
  if (statusCode < 300) return undefined;
  response.resume();
  const to =
    headers.location && URL.canParse(headers.location, from.href) ? new URL(headers.location, from) : undefined;
  if (to?.protocol === "https:" || to?.protocol === from.protocol) return to;
  throw new Fault("other", `${from.host} redirected to an address that is not valid, or not encrypted`);
}

/** An empty body is an empty object. */
export async function jsonOf<Body>(response: IncomingMessage, url: URL): Promise<Partial<Body>> {
  const body = await reaching(url, text(response));
  const parsed = body === "" ? {} : parseObject<Body>(body);
  if (parsed === undefined) throw notWebHdfs();
  return parsed;
}

export function notWebHdfs(): Fault {
  return new Fault("other", `the answer is not one of WebHDFS. ${CHECK_PORT}`);
}

interface ErrorBody {
  readonly RemoteException: { readonly exception?: string; readonly message?: string };
}

async function checked(response: IncomingMessage): Promise<IncomingMessage> {
  const { statusCode: status = 0 } = response;
  if (status < 400) return response;
  const { exception, message } = parseObject<ErrorBody>(await text(response))?.RemoteException ?? {};
  if (exception === "FileNotFoundException") throw new Fault("missing", MISSING);
  if (exception !== undefined) {
    const [kind, advice] = EXCEPTIONS.get(exception) ?? [isTransientStatus(status) ? "transient" : "other"];
    // A DataNode's message goes on with a Java stack.
    const answer = `HDFS answered ${exception} (${(message ?? "").split("\n")[0].replace(/\.$/, "")})`;
    throw new Fault(kind, advice === undefined ? answer : `${answer}. ${advice}`);
  }
  if (status === 401) throw new Fault("denied", "the cluster asks for Kerberos or a password, which is not supported");
  if (isTransientStatus(status)) throw new Fault("transient", `the server answered ${status}`);
  throw new Fault("other", `the server answered ${status}, and not as WebHDFS does. ${CHECK_PORT}`);
}

function parseObject<Body>(body: string): Partial<Body> | undefined {
  try {
    return Object(JSON.parse(body)) as Partial<Body>;
  } catch {
    return undefined;
  }
}
