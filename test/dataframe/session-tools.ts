import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { SparkSession } from "flintframe";
import { afterAll, beforeEach, vi } from "vitest";

/** One session for a test file, with its settings reset and an empty folder for each test. */
export function useSession() {
  const spark = SparkSession.builder.master("local[2]").getOrCreate();
  const root = mkdtempSync(join(tmpdir(), "frames-"));
  let folder = root;
  beforeEach(() => {
    folder = mkdtempSync(join(root, "test-"));
    for (const key of Object.keys(spark.conf.getAll)) spark.conf.unset(key);
    vi.restoreAllMocks();
  });
  afterAll(async () => {
    await spark.stop();
    rmSync(root, { recursive: true });
  });
  const path = (name = "") => join(folder, name);
  const file = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
    return path(name);
  };
  return { spark, path, file };
}

export const valuesOf = async (frame) => (await frame.collect()).map(Object.values);
export const typeOf = async (frame) => (await frame.schema()).simpleString();

/** The class of the error that an action throws or rejects with. */
export const errorClassOf = (action) =>
  Promise.resolve()
    .then(action)
    .then(
      () => "no error",
      (error) => error.errorClass ?? error,
    );
