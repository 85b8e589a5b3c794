import type { TaskContext } from "../../core-rdd/engine.js";
import { internalError } from "../../errors.js";
import { repeated } from "../../io/columns/take.js";
import type { Batch } from "../../io/columns/vector.js";
import type { ReadRequest, Split } from "../../io/formats/format.js";
import { loadFormat } from "../../io/formats/registry.js";
import type { DataType } from "../../sql/types/data-type.js";
import type { Value } from "../../sql/types/value.js";
import { countMalformed, type MalformedTally } from "./malformed-tally.js";

export const FILE_TASKS = import.meta.url;

export interface PlacedSplit {
  readonly split: Split;
  /** The values of the partition columns for its file. */
  readonly values: readonly Value[];
}

/** Where a column comes from: the batches that the format reads, or the partition values. */
export type Origin = { readonly read: number } | { readonly partition: number; readonly type: DataType };

export interface ReadArgs {
  readonly format: string;
  readonly request: Omit<ReadRequest, "countMalformed">;
  readonly columns: readonly Origin[];
  readonly tally: MalformedTally;
}

export async function* readSplits(args: ReadArgs, [parts]: AsyncIterable<PlacedSplit[]>[], context: TaskContext): AsyncIterable<Batch> {
  const format = await loadFormat(args.format);
  const request: ReadRequest = { ...args.request, countMalformed: (rows, place) => countMalformed(args.tally, rows, place) };
  for await (const splits of parts) {
    for (const { split, values } of splits) {
      for await (const { length, columns: read } of format.read(split, request)) {
        context.checkCancelled();
        if (length === 0) continue;
        const columns = args.columns.map((origin) => ("read" in origin ? read[origin.read] : repeated(origin.type, values[origin.partition], length)));
        yield { length, columns };
      }
    }
  }
}

export async function* survey(formatName: string, [parts]: AsyncIterable<unknown[]>[], context: TaskContext): AsyncIterable<unknown> {
  const format = await loadFormat(formatName);
  if (format.survey === undefined) throw internalError(`The format ${formatName} has no survey`);
  for await (const inputs of parts) {
    for (const input of inputs) {
      context.checkCancelled();
      yield await format.survey(input);
    }
  }
}
