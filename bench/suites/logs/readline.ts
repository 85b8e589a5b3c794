// The script that one would write without a library. It listens for lines, which is faster than `for await`.
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Connection, Setup } from "../../harness/suite.js";
import { FILES } from "./data.js";
import { type JobName, type Jobs, largestFirst, parseClient, parseRequest, stretchOf, TOP_WORDS } from "./jobs.js";

async function eachLine(path: string, visit: (line: string) => void): Promise<void> {
  const lines = createInterface({ input: createReadStream(path), crlfDelay: Number.POSITIVE_INFINITY });
  await once(lines.on("line", visit), "close");
}

function addTo(totals: Map<string, number>, key: string, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

const jobs: Jobs<{ log: string; clients: string }> = {
  async regex({ log }) {
    const sizes = new Map<string, number>();
    await eachLine(log, (line) => {
      const request = parseRequest(line);
      addTo(sizes, request.status, request.bytes);
    });
    return largestFirst([...sizes]);
  },

  async "word-count"({ log }) {
    const counts = new Map<string, number>();
    await eachLine(log, (line) => {
      for (const word of line.split(" ")) addTo(counts, word, 1);
    });
    return largestFirst([...counts]).slice(0, TOP_WORDS);
  },

  async join({ log, clients }) {
    const sizes = new Map<string, number>();
    await eachLine(log, (line) => {
      const request = parseRequest(line);
      addTo(sizes, request.client, request.bytes);
    });
    const countries = new Map<string, number>();
    await eachLine(clients, (line) => {
      const [client, country] = parseClient(line);
      const bytes = sizes.get(client);
      if (bytes !== undefined) addTo(countries, country, bytes);
    });
    return largestFirst([...countries]);
  },

  async sort({ log }) {
    const requests: [number, string][] = [];
    await eachLine(log, (line) => {
      const request = parseRequest(line);
      requests.push([request.bytes, request.path]);
    });
    return [stretchOf(requests.sort((a, b) => a[0] - b[0]))];
  },
};

export async function connect({ folder }: Setup): Promise<Connection> {
  const files = { log: join(folder, FILES.log), clients: join(folder, FILES.clients) };
  return { run: (job) => jobs[job as JobName](files) };
}
