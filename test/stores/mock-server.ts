import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";

export interface Call {
  readonly method: string;
  readonly path: string;
  readonly query: URLSearchParams;
  readonly headers: IncomingMessage["headers"];
  readonly body: Buffer;
}

export interface Reply {
  readonly status?: number;
  readonly headers?: Record<string, string | number>;
  readonly body?: string | Buffer;
}

/** `cut`, `short` and `stall` send half of the true body, and then hang up, end properly, or go silent. */
export type Mishap = Reply | "reset" | "lost answer" | "cut" | "short" | "stall";

/** An HTTP server on loopback that can be told to go wrong. */
export async function mockServer(answer: (call: Call) => Reply) {
  const mock = {
    port: 0,
    calls: [] as Call[],
    mishap: (_call: Call): Mishap | undefined => undefined,
    /** Spoils the next calls that match, one mishap each. */
    spoil(matches: (call: Call) => boolean, ...mishaps: Mishap[]) {
      mock.mishap = (call) => (matches(call) ? mishaps.shift() : undefined);
    },
    heal() {
      mock.mishap = () => undefined;
      mock.calls.length = 0;
    },
    close() {
      server.close().closeAllConnections();
    },
  };
  const serve = async (request: IncomingMessage, response: ServerResponse) => {
    const { method = "", url = "", headers } = request;
    const [path, query] = url.split("?");
    const call = {
      method,
      headers,
      path: decodeURIComponent(path),
      query: new URLSearchParams(query),
      body: await buffer(request),
    };
    mock.calls.push(call);
    const mishap = mock.mishap(call);
    if (mishap === "reset") return void response.destroy();
    const reply = typeof mishap === "object" ? mishap : answer(call);
    if (mishap === "lost answer") return void response.destroy();
    const body = Buffer.from(reply.body ?? "");
    const sent = typeof mishap === "string" ? body.subarray(0, body.length >> 1) : body;
    response.writeHead(reply.status ?? 200, {
      "content-length": (mishap === "short" ? sent : body).length,
      ...reply.headers,
    });
    if (mishap === "cut" || mishap === "stall") response.write(sent, () => mishap === "cut" && response.destroy());
    else response.end(sent);
  };
  const server = createServer((request, response) => void serve(request, response).catch(() => response.destroy()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  mock.port = (server.address() as AddressInfo).port;
  return mock;
}
