import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

const PAGES = ["/", "/docs/start", "/docs/sql", "/api/orders?page=2", "/api/users", "/static/app.js", "/blog/speed"];
const MISSING_PAGES = ["/favicon.ico", "/docs/old", "/admin/login"];
const STATUSES = [200, 200, 200, 200, 304, 404, 500];

/** The same 5,000 lines of the Combined Log Format every time. Five are cut short, as after a crash. */
function sampleLines(): string[] {
  let seed = 2024;
  const random = (): number => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
  // Squaring favours the first choices, as real traffic favours a few pages.
  const pick = <T>(choices: T[]): T => choices[Math.floor(random() ** 2 * choices.length)];

  return Array.from({ length: 5000 }, (_, index) => {
    const client = `192.0.2.${1 + Math.floor(random() * 250)}`;
    const clock = new Date(index * 17_000).toISOString().slice(11, 19);
    const status = pick(STATUSES);
    const request = `GET ${pick(status === 404 ? MISSING_PAGES : PAGES)} HTTP/1.1`;
    const bytes = status === 304 ? "-" : 200 + Math.floor(random() * 20_000);
    const line = `${client} - - [09/Mar/2024:${clock} +0000] "${request}" ${status} ${bytes} "-" "Mozilla/5.0"`;
    return index % 1000 === 500 ? line.slice(0, 40) : line;
  });
}

/** Calls `use` with the path of a generated log, and removes the log afterwards. */
export async function withSampleLog(use: (path: string) => Promise<void>): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "flintframe-sample-"));
  try {
    const path = join(folder, "access.log");
    await writeFile(path, `${sampleLines().join("\n")}\n`);
    await use(path);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
