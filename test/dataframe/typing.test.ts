import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";

const steps = Array.from({ length: 200 }, (_, i) => `.withColumn("c${i + 1}", F.col("c${i}").plus(1))`);
const CHAIN = `import { functions as F, SparkSession } from "flintframe";
  const frame = SparkSession.builder.getOrCreate().createDataFrame([{ c0: 1 }])${steps.join("\n")};
  export const last: number = (await frame.collect())[0].c200;
  // @ts-expect-error
  frame.select("c201");`;

test("row types follow the columns, mistakes do not compile, and a chain of 200 calls does", () => {
  const project = mkdtempSync(join(tmpdir(), "typing-"));
  onTestFinished(() => rmSync(project, { recursive: true }));
  mkdirSync(join(project, "node_modules"));
  symlinkSync(resolve("."), join(project, "node_modules/flintframe"), "junction");
  copyFileSync(new URL("fixtures/typed.mts", import.meta.url), join(project, "typed.mts"));
  writeFileSync(join(project, "chain.mts"), CHAIN);
  const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023"];
  const { status, stdout } = spawnSync(resolve("node_modules/.bin/tsc"), [...flags, "typed.mts", "chain.mts"], {
    cwd: project,
    timeout: 50_000,
    encoding: "utf8",
  });
  expect([stdout, status]).toEqual(["", 0]);
});
