import { fromParts, runTask } from "../../core-rdd/engine.js";
import type { Batch, Vector } from "../../io/columns/vector.js";
import type { StructType } from "../../sql/types/data-type.js";
import type { BatchSource } from "../execution/source.js";
import { pack, sumOf } from "./packing.js";

const BYTES_PER_VALUE = 8;
const MAX_TASK_BYTES = 64 * 1024 * 1024;

export function withColumns({ length, columns }: Batch, fields: readonly number[]): Batch {
  return { length, columns: fields.map((position) => columns[position]) };
}

function vectorBytes(vector: Vector): number {
  if (vector.layout === "struct") return sumOf(vector.children, vectorBytes);
  const own = vector.length * BYTES_PER_VALUE;
  if (vector.layout === "list") return own + vectorBytes(vector.child);
  return vector.layout === "bytes" ? own + vector.bytes.length : own;
}

/** About how much memory a batch in buffers of its own takes. */
export function batchBytes(batch: Batch): number {
  return batch.length + sumOf(batch.columns, vectorBytes);
}

/** Batches that the driver holds. */
export function localSource(schema: StructType, batches: readonly Batch[]): BatchSource {
  const rows = sumOf(batches, ({ length }) => length);
  return {
    description: `local ${rows} ${rows === 1 ? "row" : "rows"}`,
    schema,
    statistics: { rows },
    async scan({ environment: { context }, fields }) {
      const pruned = batches.filter(({ length }) => length > 0).map((batch) => withColumns(batch, fields));
      const parts = pack(pruned, batchBytes, { threads: context.defaultParallelism, maxBytes: MAX_TASK_BYTES });
      const rdd = runTask<Batch>([fromParts(context, parts)], { module: import.meta.url, name: "unpack", args: null });
      return { rdd, work: sumOf(pruned, batchBytes) };
    },
  };
}

export async function* unpack(_args: null, [parts]: AsyncIterable<Batch[]>[]): AsyncIterable<Batch> {
  for await (const batches of parts) yield* batches;
}
