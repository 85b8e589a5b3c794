import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { afterEach, describe, expect, test, vi } from "vitest";
import { useSession, valuesOf } from "./session-tools.js";

const { spark, path } = useSession();
const OLD = "SELECT * FROM VALUES ('old', 1, 'a'), ('old', 1, 'b'), ('old', 2, 'a') t(v, y, m)";
const NEW = "SELECT * FROM VALUES ('new', 1, 'a'), ('new', 3, 'a') t(v, y, m)";
const MERGED = "1a new, 1b old, 2a old, 3a new";
const layout = { partitionBy: ["y", "m"] };
const DYNAMIC = { ...layout, mode: "overwrite", partitionOverwriteMode: "dynamic" } as const;

const textOf = async (frame) =>
  (await valuesOf(frame.orderBy("y", "m", "v"))).map(([v, y, m]) => `${y}${m} ${v}`).join(", ");
const stored = () => textOf(spark.read.parquet(path("out")));

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

describe("a dynamic overwrite", () => {
  test("replaces only the partitions that it has rows for", async () => {
    await spark.sql(OLD).write.parquet(path("out"), DYNAMIC);
    await spark.sql(NEW).write.parquet(path("out"), DYNAMIC);
    await spark.sql(NEW).limit(0).write.parquet(path("out"), DYNAMIC);
    expect(await stored()).toBe(MERGED);
    expect(fs.readdirSync(path())).toEqual(["out"]);
  });

  test("follows the setting for inserts, but a table that is replaced keeps nothing", async () => {
    spark.conf.set("spark.sql.sources.partitionOverwriteMode", "dynamic");
    spark.conf.set("spark.sql.warehouse.dir", path("warehouse"));
    await spark.sql(OLD).write.saveAsTable("t", layout);
    await spark.sql(NEW).write.insertInto("t", true);
    expect(await textOf(spark.table("t"))).toBe(MERGED);
    await spark.sql(NEW).write.saveAsTable("t", { ...layout, mode: "overwrite" });
    expect(await textOf(spark.table("t"))).toBe("1a new, 3a new");
  });
});

test.each(["static", "dynamic"] as const)(
  "a %s overwrite that fills the disk says so and loses nothing",
  async (partitionOverwriteMode) => {
    await spark.sql(OLD).write.parquet(path("out"), layout);
    vi.spyOn(fs, "writeSync").mockImplementation(() => {
      throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
    });
    syncBuiltinESMExports();
    const write = spark.sql(NEW).write.parquet(path("out"), { ...DYNAMIC, partitionOverwriteMode });
    await expect(write).rejects.toThrow("the disk is full");
    expect(await stored()).toBe("1a old, 1b old, 2a old");
    expect(fs.readdirSync(path())).toEqual(["out"]);
  },
);

test.each(["static", "dynamic"])(
  "a %s overwrite that is killed between its renames loses nothing",
  async (partitionOverwriteMode) => {
    await spark.sql(OLD).write.parquet(path("out"), layout);
    const program = `
    import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    import { SparkSession } from "flintframe";
    const rename = fs.renameSync;
    fs.renameSync = (from, to) => {
      rename(from, to);
      if (to.endsWith(".replaced")) process.kill(process.pid, "SIGKILL");
    };
    syncBuiltinESMExports();
    const [query, path, options] = JSON.parse(process.argv[1]);
    await SparkSession.builder.getOrCreate().sql(query).write.parquet(path, options);`;
    const given = JSON.stringify([NEW, path("out"), { ...DYNAMIC, partitionOverwriteMode }]);
    expect(spawnSync(process.execPath, ["--input-type=module", "-e", program, given]).signal).toBe("SIGKILL");
    expect(await stored()).toBe("1a old, 1b old, 2a old");
  },
);
