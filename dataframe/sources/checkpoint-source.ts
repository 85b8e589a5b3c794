import { createReadStream } from "node:fs";
import { mkdir, open } from "node:fs/promises";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { randomUUID } from "node:crypto";
import { fromParts, runTask } from "../../core-rdd/engine.js";
import { compact } from "../../io/columns/concat.js";
import type { Batch } from "../../io/columns/vector.js";
import type { StructType } from "../../sql/types/data-type.js";
import { runDataset } from "../execution/fetch.js";
import type { BatchSource, Dataset, QueryEnvironment } from "../execution/source.js";
import { withColumns } from "./local-source.js";
import { sumOf } from "./packing.js";

/** One partition's file. Only the driver that wrote it knows where its batches end, so no other process reads it. */
interface Part {
  readonly path: string;
  readonly sizes: readonly number[];
  readonly rows: number;
}

/** Writes each partition's batches to a file of its own, and gives the source that reads them back. */
export async function checkpointSource(
  schema: StructType,
  { rdd, work }: Dataset,
  environment: QueryEnvironment,
  folder: string,
): Promise<BatchSource> {
  await mkdir(folder, { recursive: true });
  const written = runTask<Part>([rdd], { module: import.meta.url, name: "writePart", args: folder });
  const parts = (await runDataset(written, work, environment)).flat();
  return {
    description: "checkpoint",
    schema,
    statistics: { rows: sumOf(parts, ({ rows }) => rows) },
    async scan({ environment: { context }, fields }) {
      return {
        rdd: runTask<Batch>([fromParts(context, parts)], { module: import.meta.url, name: "readParts", args: fields }),
        work: sumOf(parts, ({ sizes }) => sumOf(sizes, (size) => size)),
      };
    },
  };
}

export async function* writePart(folder: string, [batches]: AsyncIterable<Batch>[]): AsyncIterable<Part> {
  // A task that is tried again must not write over what another attempt has reported.
  const path = join(folder, `part-${randomUUID()}`);
  const sizes: number[] = [];
  let rows = 0;
  const file = await open(path, "wx");
  try {
    for await (const batch of batches) {
      const bytes = serialize(compact(batch));
      await file.appendFile(bytes);
      sizes.push(bytes.length);
      rows += batch.length;
    }
  } finally {
    await file.close();
  }
  yield { path, sizes, rows };
}

export async function* readParts(fields: readonly number[], [parts]: AsyncIterable<Part>[]): AsyncIterable<Batch> {
  for await (const { path, sizes } of parts) {
    let start = 0;
    for (const size of sizes) {
      const chunks = await createReadStream(path, { start, end: start + size - 1, highWaterMark: size }).toArray();
      start += size;
      // The arrays that come back are views of one buffer, and each needs its own.
      yield compact(withColumns(deserialize(Buffer.concat(chunks as Buffer[])) as Batch, fields));
    }
  }
}
