import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SparkContext } from "flintframe";
import { afterAll } from "vitest";

/** A context on two threads and an empty folder, both gone after the file's tests. */
export function openContext() {
  const sc = new SparkContext("local[2]");
  const dir = mkdtempSync(join(tmpdir(), "flintframe-rdd-"));
  afterAll(async () => {
    await sc.stop();
    rmSync(dir, { recursive: true, force: true });
  });
  return { sc, dir };
}

export const range = (length: number) => Array.from({ length }, (_, i) => i);
export const add = (a: number, b: number) => a + b;
