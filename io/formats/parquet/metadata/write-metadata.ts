import { isDeepStrictEqual } from "node:util";
import { encodeUtf8 } from "../../../columns/utf8.js";
import { Sink } from "../../../binary/sink.js";
import type { Leaf } from "../schema/leaf.js";
import { CONVERTED_TYPES } from "./annotations.js";
import { type Annotation, type Chunk, Encoding, MAGIC, PageType, type SchemaElement } from "./model.js";
import { struct, type ThriftStruct, writeStruct } from "./thrift.js";

export interface WrittenPage {
  readonly type: number;
  readonly encoding: number;
  readonly entries: number;
}

export interface WrittenChunk extends Omit<Chunk, "hasPlainPages"> {
  readonly leaf: Leaf;
  readonly pages: readonly WrittenPage[];
}

export interface WrittenGroup {
  readonly rows: number;
  readonly chunks: readonly WrittenChunk[];
}

/** Other readers trust statistics only from a writer that names itself in this form. */
const CREATED_BY = "flintframe version 1 (build parquet)";

export function writePageHeader(
  { type, encoding, entries }: WrittenPage,
  sizes: { readonly compressed: number; readonly uncompressed: number; readonly checksum: number | undefined },
  sink: Sink,
): void {
  const levels = { definition_level_encoding: Encoding.rle, repetition_level_encoding: Encoding.rle };
  const detail =
    type === PageType.dictionary
      ? { dictionary_page_header: struct("DictionaryPageHeader", { num_values: entries, encoding }) }
      : { data_page_header: struct("DataPageHeader", { num_values: entries, encoding, ...levels }) };
  const header = {
    type,
    uncompressed_page_size: sizes.uncompressed,
    compressed_page_size: sizes.compressed,
    crc: sizes.checksum,
    ...detail,
  };
  writeStruct(struct("PageHeader", header), sink);
}

/** The end of a file: its metadata, their length and the magic word. */
export function encodeFooter(
  schema: readonly SchemaElement[],
  groups: readonly WrittenGroup[],
  properties: Readonly<Record<string, string>>,
): Uint8Array {
  const leaves = schema.filter((element) => element.physical !== undefined);
  const metadata = struct("FileMetaData", {
    version: 1,
    schema: schema.map((element, i) => elementStruct(element, i === 0)),
    num_rows: groups.reduce((sum, group) => sum + group.rows, 0),
    row_groups: groups.map(groupStruct),
    key_value_metadata: Object.entries(properties).map(([key, value]) => struct("KeyValue", { key, value })),
    created_by: CREATED_BY,
    column_orders: leaves.map(() => struct("ColumnOrder", { TYPE_ORDER: struct("TypeDefinedOrder") })),
  });
  const sink = new Sink();
  writeStruct(metadata, sink);
  sink.int32(sink.length);
  sink.append(encodeUtf8(MAGIC));
  return sink.contents();
}

function elementStruct(element: SchemaElement, isRoot: boolean): ThriftStruct {
  const { name, physical, fixedLength, repetition, children, annotation } = element;
  return struct("SchemaElement", {
    name,
    type: physical,
    type_length: fixedLength,
    repetition_type: isRoot ? undefined : repetition,
    num_children: physical === undefined ? children : undefined,
    converted_type: convertedTypeOf(annotation),
    logicalType: logicalTypeOf(annotation),
    ...(annotation.kind === "decimal" && { precision: annotation.precision, scale: annotation.scale }),
  });
}

function convertedTypeOf(annotation: Annotation): number | undefined {
  if (annotation.kind === "none") return undefined;
  const found = CONVERTED_TYPES.findIndex((one) =>
    annotation.kind === "decimal" ? one.kind === "decimal" : isDeepStrictEqual(one, annotation),
  );
  return found < 0 ? undefined : found;
}

function logicalTypeOf(annotation: Annotation): ThriftStruct | undefined {
  const logical = (member: string, name: string, fields?: object): ThriftStruct =>
    struct("LogicalType", { [member]: struct(name, fields) });
  switch (annotation.kind) {
    case "string":
      return logical("STRING", "StringType");
    case "list":
      return logical("LIST", "ListType");
    case "map":
      return logical("MAP", "MapType");
    case "date":
      return logical("DATE", "DateType");
    case "null":
      return logical("UNKNOWN", "NullType");
    case "decimal":
      return logical("DECIMAL", "DecimalType", annotation);
    case "integer":
      return logical("INTEGER", "IntType", { bitWidth: annotation.bits, isSigned: annotation.signed });
    case "timestamp": {
      const unit = struct("TimeUnit", { MICROS: struct("MicroSeconds") });
      return logical("TIMESTAMP", "TimestampType", { isAdjustedToUTC: annotation.utc, unit });
    }
    default:
      return undefined;
  }
}

function groupStruct({ rows, chunks }: WrittenGroup): ThriftStruct {
  return struct("RowGroup", {
    num_rows: rows,
    total_byte_size: chunks.reduce((sum, chunk) => sum + chunk.uncompressedSize, 0),
    columns: chunks.map((chunk) => struct("ColumnChunk", { file_offset: 0, meta_data: chunkStruct(chunk) })),
  });
}

function chunkStruct(chunk: WrittenChunk): ThriftStruct {
  const { leaf, pages, start, dictionarySize, bounds } = chunk;
  const kinds = new Map<string, { page_type: number; encoding: number; count: number }>();
  for (const { type, encoding } of pages) {
    const count = (kinds.get(`${type} ${encoding}`)?.count ?? 0) + 1;
    kinds.set(`${type} ${encoding}`, { page_type: type, encoding, count });
  }
  return struct("ColumnMetaData", {
    type: leaf.physical,
    encodings: [...new Set([Encoding.rle, ...pages.map((page) => page.encoding)])],
    path_in_schema: leaf.names,
    codec: chunk.codec,
    num_values: chunk.entries,
    total_uncompressed_size: chunk.uncompressedSize,
    total_compressed_size: chunk.size,
    data_page_offset: start + dictionarySize,
    dictionary_page_offset: dictionarySize > 0 ? start : undefined,
    encoding_stats: [...kinds.values()].map((kind) => struct("PageEncodingStats", kind)),
    statistics: struct("Statistics", { null_count: chunk.nulls, min_value: bounds?.min, max_value: bounds?.max }),
  });
}
