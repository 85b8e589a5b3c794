import { join } from "node:path";
import { seededRandom, writeLines } from "../generating.js";

export const FILES = { log: "access.log", clients: "clients.csv" };

const LINES = 2_000_000;
const CLIENTS = 50_000;
const PAGES = 20_000;
const SECONDS_IN_A_DAY = 86_400;

const SECTIONS = ["products", "articles", "images", "api/orders", "search", "account"];
const METHODS = ["GET", "GET", "GET", "GET", "GET", "POST", "POST", "PUT"];
const STATUSES = [200, 200, 200, 200, 200, 200, 200, 301, 304, 304, 404, 500];
const AGENTS = [
  "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
  "Mozilla/5.0 (Windows NT 10.0; Win64; x64) Chrome/126.0 Safari/537.36",
  "Mozilla/5.0 (iPhone; CPU iPhone OS 17_5) Version/17.5 Safari/604.1",
  "curl/8.5.0",
];

function addressOf(client: number): string {
  return `10.${client % 251}.${Math.floor(client / 251)}.${1 + (client % 199)}`;
}

/** Scale 1 is a day's access log of 300 MB: 2 million requests, in the combined format, from 50,000 clients. */
export function writeData(folder: string, scale: number): void {
  const below = seededRandom(0x68e31da4);
  const oneOf = <Item>(items: readonly Item[]): Item => items[below(items.length)];
  const skewedBelow = (limit: number): number => below(1 + below(limit));
  const lines = Math.ceil(LINES * scale);
  const clients = Math.ceil(CLIENTS * scale);
  writeLines(join(folder, FILES.clients), clients, (client) => `${addressOf(client)},country-${below(50)}`);
  writeLines(join(folder, FILES.log), lines, (line) => {
    const clock = new Date(Math.floor((line / lines) * SECONDS_IN_A_DAY) * 1000).toISOString().slice(11, 19);
    const page = skewedBelow(PAGES);
    const request = `${oneOf(METHODS)} /${SECTIONS[page % SECTIONS.length]}/item-${page} HTTP/1.1`;
    const reply = `${oneOf(STATUSES)} ${200 + skewedBelow(100_000)}`;
    return `${addressOf(skewedBelow(clients))} - - [14/Mar/2025:${clock} +0000] "${request}" ${reply} "-" "${oneOf(AGENTS)}"`;
  });
}
