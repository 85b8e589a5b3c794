import type * as Arrow from "apache-arrow";
import { SparkError } from "../../../errors.js";
import type { DataType, Field, StructType } from "../../../sql/types/data-type.js";
import { getBit } from "../bitmap.js";
import { asRanges, concat } from "../concat.js";
import { entryType } from "../layout.js";
import type { Batch, Vector, WordsVector } from "../vector.js";
import { readInt64, writeExact } from "../words.js";

type Library = typeof Arrow;

/** A table in Spark's Arrow types. Column names must differ, because apache-arrow confuses those that do not. */
export async function toArrowTable(schema: StructType, batches: readonly Batch[], zone: string): Promise<Arrow.Table> {
  const arrow = await import("apache-arrow");
  const fields = schema.fields.map((one) => arrowField(arrow, one, zone));
  const arrowSchema = new arrow.Schema(fields);
  const type = new arrow.Struct(fields);
  const recordBatch = ({ length, columns }: Batch): Arrow.RecordBatch => {
    // The copy gives Arrow's offsets, and keeps the user from writing to buffers that a cache shares.
    const children = columns.map((vector, i) => dataOf(arrow, fields[i].type, concat(schema.fields[i].type, [vector])));
    return new arrow.RecordBatch(arrowSchema, arrow.makeData({ type, length, nullCount: 0, children }));
  };
  return new arrow.Table(arrowSchema, batches.filter((batch) => batch.length > 0).map(recordBatch));
}

function arrowField(arrow: Library, { name, type, nullable }: Field, zone: string): Arrow.Field<Arrow.DataType> {
  return new arrow.Field(name, arrowType(arrow, type, zone), nullable);
}

function arrowType(arrow: Library, type: DataType, zone: string): Arrow.DataType {
  switch (type.kind) {
    case "void":
      return new arrow.Null();
    case "boolean":
      return new arrow.Bool();
    case "tinyint":
      return new arrow.Int8();
    case "smallint":
      return new arrow.Int16();
    case "int":
      return new arrow.Int32();
    case "bigint":
      return new arrow.Int64();
    case "float":
      return new arrow.Float32();
    case "double":
      return new arrow.Float64();
    case "decimal":
      return new arrow.Decimal(type.scale, type.precision, 128);
    case "string":
      return new arrow.Utf8();
    case "binary":
      return new arrow.Binary();
    case "date":
      return new arrow.DateDay();
    case "timestamp":
      return new arrow.TimestampMicrosecond(zone);
    case "timestamp_ntz":
      return new arrow.TimestampMicrosecond();
    case "yearMonth":
      return new arrow.IntervalYearMonth();
    case "dayTime":
      return new arrow.DurationMicrosecond();
    case "interval":
      return new arrow.IntervalMonthDayNano();
    case "array":
      return new arrow.List(new arrow.Field("element", arrowType(arrow, type.element, zone), type.containsNull));
    case "map":
      return new arrow.Map_(new arrow.Field("entries", arrowType(arrow, entryType(type), zone) as Arrow.Struct, false));
    case "struct":
      return new arrow.Struct(type.fields.map((one) => arrowField(arrow, one, zone)));
  }
}

function dataOf(arrow: Library, type: Arrow.DataType, vector: Vector): Arrow.Data {
  const { length, validity } = vector;
  if (vector.type.kind === "void") return new arrow.Data(type, 0, length, length);
  const nulls = countNulls(vector);
  const data = (offsets: unknown, values: unknown, children: Arrow.Data[] = []): Arrow.Data => {
    const buffers = [offsets, values, validity ?? new Uint8Array(0)] as Partial<Arrow.Data["buffers"]>;
    return new arrow.Data(type, 0, length, nulls, buffers, children);
  };
  const child = (one: Vector, i: number): Arrow.Data => dataOf(arrow, type.children[i].type as Arrow.DataType, one);
  switch (vector.layout) {
    case "number":
      return data(undefined, vector.values);
    case "words":
      return data(undefined, wordValues(vector));
    case "bits":
      return data(undefined, vector.bits);
    case "bytes":
      return data(vector.starts, vector.bytes);
    case "dictionary":
      return dataOf(arrow, type, concat(vector.type, [asRanges(vector)]));
    case "list":
      return data(vector.offsets, undefined, [child(vector.child, 0)]);
    case "struct":
      return data(undefined, undefined, vector.children.map(child));
  }
}

function countNulls({ length, validity }: Vector): number {
  let nulls = 0;
  for (let row = 0; validity !== null && row < length; row++) {
    if (!getBit(validity, row)) nulls++;
  }
  return nulls;
}

function wordValues(vector: WordsVector): ArrayBufferView {
  const { type, length, width, words } = vector;
  if (type.kind === "interval") return withNanoseconds(vector);
  if (type.kind !== "decimal") return new BigInt64Array(words.buffer, words.byteOffset, length);
  if (width === 4) return new Uint32Array(words.buffer, words.byteOffset, length * 4);
  const wide = new Uint32Array(length * 4);
  for (let row = 0; row < length; row++) {
    wide[row * 4] = words[row * 2];
    wide[row * 4 + 1] = words[row * 2 + 1];
    wide[row * 4 + 2] = wide[row * 4 + 3] = words[row * 2 + 1] >> 31;
  }
  return wide;
}

function withNanoseconds({ length, validity, words }: WordsVector): Int32Array {
  for (let row = 0; row < length; row++) {
    if (validity !== null && !getBit(validity, row)) continue;
    const nanos = BigInt(readInt64(words, row * 4 + 2)) * 1000n;
    if (nanos !== BigInt.asIntN(64, nanos)) {
      throw new SparkError(
        "ARITHMETIC_OVERFLOW",
        "An interval is too long for Arrow's nanoseconds. Cast it to a string.",
      );
    }
    writeExact(words, row * 4 + 2, 2, nanos);
  }
  return words;
}
