import type { Batch } from "../../columns/vector.js";
import type { ReadRequest } from "../format.js";
import { Faults, MalformedPolicy } from "../records/malformed.js";
import { notationOf } from "../records/scalar-text.js";
import { tokenizedBatches } from "./batches.js";
import type { CsvSplit } from "./layout.js";
import { CsvColumns } from "./columns.js";

export async function* readCsv(split: CsvSplit, request: ReadRequest): AsyncIterable<Batch> {
  const { schema, options, settings } = request;
  const policy = new MalformedPolicy(split.path, request);
  const parser = new CsvColumns(
    schema,
    policy.parsedFields,
    policy.corruptField,
    options,
    notationOf(options, settings),
  );
  for await (const { records, window } of tokenizedBatches(split, parser.width, parser.columns, request.warn)) {
    const faults = new Faults(records.length);
    const batch = await policy.settle(parser.parse(records, faults), faults, records, window);
    if (batch.length > 0) yield batch;
  }
}
