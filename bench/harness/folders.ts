import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** bench/, as seen from this file's compiled place in bench/dist/harness/. */
export const BENCH_FOLDER = fileURLToPath(new URL("../..", import.meta.url));

export const DEFAULT_DATA_FOLDER = join(BENCH_FOLDER, "data");

/** Fills a folder unless it exists. It gets its name last, so an interrupted run leaves nothing that looks complete. */
export async function generateOnce(folder: string, fill: (staging: string) => void | Promise<void>): Promise<string> {
  if (existsSync(folder)) return folder;
  console.log(`  generating ${folder}`);
  const staging = `${folder}.partial`;
  rmSync(staging, { recursive: true, force: true });
  mkdirSync(staging, { recursive: true });
  try {
    await fill(staging);
    renameSync(staging, folder);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  return folder;
}
