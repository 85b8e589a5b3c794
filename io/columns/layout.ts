import { type ArrayType, type DataType, field, type MapType, structType } from "../../sql/types/data-type.js";
import type { NumberArray, Vector } from "./vector.js";

/** The layout of a type's vectors. Those of `bytes` may also come as dictionaries. */
export function layoutOf(type: DataType): Exclude<Vector["layout"], "dictionary"> {
  switch (type.kind) {
    case "void":
    case "tinyint":
    case "smallint":
    case "int":
    case "date":
    case "yearMonth":
    case "float":
    case "double":
      return "number";
    case "bigint":
    case "timestamp":
    case "timestamp_ntz":
    case "dayTime":
    case "decimal":
    case "interval":
      return "words";
    case "boolean":
      return "bits";
    case "string":
    case "binary":
      return "bytes";
    case "array":
    case "map":
      return "list";
    case "struct":
      return "struct";
  }
}

/** Gives zeroed memory. */
export type Allocate = (bytes: number) => ArrayBufferLike;

export const ownMemory: Allocate = (bytes) => new ArrayBuffer(bytes);

export function newNumbers({ kind }: DataType, length: number, allocate: Allocate = ownMemory): NumberArray {
  if (kind === "double") return new Float64Array(allocate(length * 8));
  if (kind === "float") return new Float32Array(allocate(length * 4));
  if (kind === "smallint") return new Int16Array(allocate(length * 2));
  return kind === "tinyint" || kind === "void" ? new Int8Array(allocate(length)) : new Int32Array(allocate(length * 4));
}

export function wordsPerValue(type: DataType): 2 | 4 {
  return type.kind === "interval" || (type.kind === "decimal" && type.precision > 18) ? 4 : 2;
}

/** The type of a list vector's child. */
export function entryType(type: ArrayType | MapType): DataType {
  if (type.kind === "array") return type.element;
  return structType([field("key", type.key, false), field("value", type.value, type.valueContainsNull)]);
}
