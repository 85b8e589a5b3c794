import { type DataType, typeName } from "../../../sql/types/data-type.js";
import type { Batch, Vector } from "../../columns/vector.js";
import { alignToLines, type LineSplit } from "../../text/lines.js";
import { type TextWindow, windowsOf } from "../../text/window.js";
import type { Options, ReadRequest } from "../format.js";
import { onInvalidBytes } from "../records/head.js";
import { Faults, MalformedPolicy } from "../records/malformed.js";
import { batchRowsFor } from "../records/schema.js";
import { jsonNotation, memberFinder, tokenParser } from "./columns.js";
import { type JsonRecords, JsonScanner, type JsonShape } from "./scanner.js";

export interface JsonSplit extends LineSplit {
  readonly shape: JsonShape;
}

export interface ScannedWindow {
  readonly records: JsonRecords;
  readonly window: TextWindow;
}

export async function* scannedWindows(split: JsonSplit, options: Options): AsyncGenerator<ScannedWindow> {
  const scanner = new JsonScanner(split.shape, options);
  const cut = split.shape === "lines" ? "line" : "character";
  for await (const window of windowsOf(await alignToLines(split), { cut, invalid: onInvalidBytes(split) })) {
    const records = scanner.scan(window);
    window.consumed = scanner.consumed;
    yield { records, window };
  }
}

export async function* readJson(split: JsonSplit, request: ReadRequest): AsyncIterable<Batch> {
  const { schema, options, settings } = request;
  const policy = new MalformedPolicy(split.path, request);
  const notation = jsonNotation(options, settings);
  const fields = policy.parsedFields.map((position) => schema.fields[position]);
  const findMembers = memberFinder(fields);
  const parsers = fields.map(({ type }) => tokenParser(type, notation));
  const reasons = fields.map(({ name, type }) => `the value of \`${name}\` is no ${typeName(type)}`);
  const batchRows = batchRowsFor(fields.reduce((sum, { type }) => sum + countLeaves(type), 0));
  for await (const { records, window } of scannedWindows(split, options)) {
    const { tape, problems } = records;
    const [tokens, starts, ends] = [records.tokens, records.starts, records.ends].map((list) => new Int32Array(list));
    for (let from = 0; from < tokens.length; from += batchRows) {
      const length = Math.min(batchRows, tokens.length - from);
      const faults = new Faults(length);
      for (let row = 0; problems.size > 0 && row < length; row++) {
        const problem = problems.get(from + row);
        if (problem !== undefined) faults.add(row, problem);
      }
      const vectors: Vector[] = [];
      for (const [i, members] of findMembers(tape, tokens.subarray(from, from + length)).entries()) {
        vectors[policy.parsedFields[i]] = parsers[i](tape, members, (row) => faults.add(row, reasons[i]));
      }
      const ranges = { starts: starts.subarray(from), ends: ends.subarray(from), length };
      const batch = await policy.settle(vectors, faults, ranges, window);
      if (batch.length > 0) yield batch;
    }
  }
}

function countLeaves(type: DataType): number {
  if (type.kind === "struct") return type.fields.reduce((sum, one) => sum + countLeaves(one.type), 0);
  if (type.kind === "array") return countLeaves(type.element);
  return type.kind === "map" ? 1 + countLeaves(type.value) : 1;
}
