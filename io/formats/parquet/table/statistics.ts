import { comparatorOf } from "../../../../sql/types/compare.js";
import { type Field, isIntegral, isNested, type StructType } from "../../../../sql/types/data-type.js";
import type { ColumnStatistics, TableStatistics } from "../../../../sql/types/statistics.js";
import type { Value } from "../../../../sql/types/value.js";
import { decodeUtf8 } from "../../../columns/utf8.js";
import type { ReadableFile } from "../../../fs/file-system.js";
import { fileSystemOf } from "../../../fs/resolve.js";
import { CompactReader } from "../metadata/compact-reader.js";
import { type Chunk, PageType } from "../metadata/model.js";
import { readPageHeader } from "../metadata/page-header.js";
import { comparedAs } from "../../typed/conditions.js";
import type { ParquetFile } from "./file.js";
import { type ColumnRange, rangesOf } from "./ranges.js";

/** How many different values one row group has among those that are not null. */
interface Sample {
  readonly values: number;
  readonly distinct: number;
}

/** Each sampled column costs a small read. */
const MAX_SAMPLED_COLUMNS = 64;
const DICTIONARY_HEADER_BYTES = 64;

export async function statisticsOf(files: readonly ParquetFile[], schema: StructType): Promise<TableStatistics> {
  const rows = files.flatMap((file) => file.groups).reduce((sum, group) => sum + group.rows, 0);
  if (rows === 0) return { rows };
  const largest = files.filter((file) => file.groups.length > 0).reduce((a, b) => (b.size > a.size ? b : a));
  const samples = await sampleColumns(largest, schema.fields.slice(0, MAX_SAMPLED_COLUMNS));
  const columns = schema.fields.map((column, i) => {
    if (isNested(column.type)) return undefined;
    const ranges = files.flatMap((file) => rangesOf(file, column));
    return columnStatistics(column, ranges, rows, samples[i]);
  });
  return { rows, columns };
}

async function sampleColumns(file: ParquetFile, columns: readonly Field[]): Promise<(Sample | undefined)[]> {
  const { chunks } = file.groups.reduce((a, b) => (b.rows > a.rows ? b : a));
  const opened = await fileSystemOf(file.path).open(file.path);
  const sample = async ({ name }: Field): Promise<Sample | undefined> => {
    const node = file.column(name);
    // Damage is reported by the scan, if the column is ever read.
    return node?.kind === "leaf" ? sampleChunk(opened, chunks[node.leaf.index]).catch(() => undefined) : undefined;
  };
  return Promise.all(columns.map(sample)).finally(() => opened.close());
}

async function sampleChunk(file: ReadableFile, chunk: Chunk): Promise<Sample | undefined> {
  const values = chunk.entries - (chunk.nulls ?? 0);
  if (chunk.distinct) return { values, distinct: chunk.distinct };
  if (chunk.dictionarySize === 0 || chunk.hasPlainPages) return undefined;
  const bytes = new Uint8Array(DICTIONARY_HEADER_BYTES);
  await file.read(bytes, chunk.start);
  const { type, entries } = readPageHeader(new CompactReader(bytes));
  return type === PageType.dictionary && entries > 0 ? { values, distinct: entries } : undefined;
}

function columnStatistics(
  { type }: Field,
  ranges: readonly ColumnRange[],
  rows: number,
  sample: Sample | undefined,
): ColumnStatistics {
  const compare = comparatorOf(comparedAs(type));
  const knowsNulls = ranges.every((range) => range.nulls !== undefined);
  const nulls = knowsNulls ? ranges.reduce((sum, range) => sum + (range.nulls ?? 0), 0) : undefined;
  const values = Math.max(rows - (nulls ?? 0), 1);
  const bounds = ranges.flatMap((range) => (range.bounds ? [range.bounds] : [])).sort((a, b) => compare(a[0], b[0]));
  const isClustered =
    bounds.length > 1 &&
    bounds.every(
      ([min, max], i) => i === 0 || (compare(bounds[i - 1][1], min) <= 0 && compare(bounds[i - 1][1], max) < 0),
    );
  let distinct = sample && (isClustered ? (sample.distinct * values) / sample.values : populationOf(sample, values));
  if (bounds.length === 0) return { nulls, distinct: distinct && Math.round(distinct) };
  const [[min]] = bounds;
  const max = bounds.map((bound) => bound[1]).reduce((a, b) => (compare(a, b) < 0 ? b : a));
  if (isIntegral(type) || type.kind === "date") distinct = Math.min(distinct ?? values, Number(max) - Number(min) + 1);
  const asValue = (bound: Value): Value =>
    type.kind === "string" && bound instanceof Uint8Array ? decodeUtf8(bound, 0, bound.length) : bound;
  return { min: asValue(min), max: asValue(max), nulls, distinct: distinct && Math.round(distinct) };
}

/** How many equally likely values there must be, up to `limit`, for a sample to show as many as it does. */
function populationOf({ values, distinct }: Sample, limit: number): number {
  if (values >= limit) return distinct;
  let low = distinct;
  let high = limit;
  while (high - low > 0.25) {
    const middle = (low + high) / 2;
    if (-middle * Math.expm1(-values / middle) < distinct) low = middle;
    else high = middle;
  }
  return low;
}
