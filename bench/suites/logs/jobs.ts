// What the RDD jobs and the readline script share, so that they differ only in who runs the loops.
import type { Answer } from "../../harness/suite.js";

export const JOB_NAMES = ["regex", "word-count", "join", "sort"] as const;

export type JobName = (typeof JOB_NAMES)[number];

export type Jobs<Input> = Record<JobName, (input: Input) => Promise<Answer>>;

export const TOP_WORDS = 20;

export interface Request {
  client: string;
  path: string;
  status: string;
  bytes: number;
}

const LINE = /^(\S+) \S+ \S+ \[[^\]]+\] "\S+ (\S+) [^"]*" (\d{3}) (\d+)/;

export function parseRequest(line: string): Request {
  const match = LINE.exec(line);
  if (match === null) throw new Error(`Not a request: ${line}`);
  return { client: match[1], path: match[2], status: match[3], bytes: Number(match[4]) };
}

export function parseClient(line: string): [client: string, country: string] {
  const [client, country] = line.split(",");
  return [client, country];
}

/** By total descending, then by key. */
export function largestFirst(totals: [string, number][]): [string, number][] {
  return totals.sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1));
}

/** Of a stretch of sorted requests. `descents` counts those that are smaller than the one before. */
export type Stretch = [requests: number, first: number, last: number, descents: number, pathLengths: number];

export function stretchOf(requests: Iterable<[bytes: number, path: string]>): Stretch {
  let [count, first, last, descents, pathLengths] = [0, 0, 0, 0, 0];
  for (const request of requests) {
    if (count++ === 0) first = request[0];
    else if (request[0] < last) descents++;
    last = request[0];
    pathLengths += request[1].length;
  }
  return [count, first, last, descents, pathLengths];
}

export function joinStretches(a: Stretch, b: Stretch): Stretch {
  if (a[0] === 0 || b[0] === 0) return a[0] === 0 ? b : a;
  return [a[0] + b[0], a[1], b[2], a[3] + b[3] + Number(b[1] < a[2]), a[4] + b[4]];
}
