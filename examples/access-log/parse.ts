export interface Hit {
  client: string;
  time: Date;
  /** Null when the client sent no well-formed request, which servers log too. */
  path: string | null;
  segments: string[];
  status: number;
  bytes: number;
}

export const HIT_SCHEMA =
  "client STRING, time TIMESTAMP, path STRING, segments ARRAY<STRING>, status INT, bytes BIGINT";

// 192.0.2.7 - ada [09/Mar/2024:10:15:00 +0100] "GET /docs/sql?page=2 HTTP/1.1" 200 5120
// The Combined format adds a referrer and a user agent, which this report does not need.
const LOG_LINE =
  /^(\S+) \S+ .+? \[(\d\d\/\w{3}\/\d{4}):(\d\d:\d\d:\d\d [+-]\d{4})\] "((?:[^"\\]|\\.)*)" (\d{3}) (\d{1,15}|-)(?:\s|$)/;

/** Parses a line of the Common or Combined Log Format, or gives undefined. */
export function parseHit(line: string): Hit | undefined {
  const match = LOG_LINE.exec(line.trim());
  if (match === null) return undefined;
  const [, client, day, clock, request, status, bytes] = match;
  const time = new Date(`${day} ${clock}`);
  if (Number.isNaN(time.getTime())) return undefined;
  const path = /^\S+ ([^?\s]+)/.exec(request)?.[1] ?? null;
  return {
    client,
    time,
    path,
    segments: path?.split("/").filter((segment) => segment !== "") ?? [],
    status: Number(status),
    bytes: bytes === "-" ? 0 : Number(bytes),
  };
}
