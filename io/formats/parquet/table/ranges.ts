import { Buffer } from "node:buffer";
import { comparatorOf } from "../../../../sql/types/compare.js";
import type { Field } from "../../../../sql/types/data-type.js";
import type { Value } from "../../../../sql/types/value.js";
import { valuesOf } from "../../../columns/reader.js";
import type { Stored } from "../../typed/stored.js";
import { copyOf } from "../../../binary/memory.js";
import { type Bounds, Physical } from "../metadata/model.js";
import { comparedAs } from "../../typed/conditions.js";
import { toVector } from "../read/convert.js";
import { isUnsigned, type Leaf } from "../schema/leaf.js";
import { canRead } from "../schema/projection.js";
import type { ParquetFile } from "./file.js";

/** What is known for certain of a top-level column in one row group. */
export interface ColumnRange {
  readonly nulls: number | undefined;
  /** No value but NaN lies outside them. Those of strings are bytes. */
  readonly bounds?: readonly [min: Value, max: Value] | undefined;
}

/** One range for each of the file's row groups. */
export function rangesOf(file: ParquetFile, { name, type }: Field): ColumnRange[] {
  const node = file.column(name);
  if (node === undefined) return file.groups.map(({ rows }) => ({ nulls: rows }));
  if (node.kind !== "leaf" || !canRead(node.leaf, type)) return file.groups.map(() => ({ nulls: undefined }));
  const { leaf } = node;
  const chunks = file.groups.map((group) => group.chunks[leaf.index]);
  const trusted = chunks.map(({ bounds }) => (bounds && isTrusted(bounds, leaf, file.createdBy) ? bounds : undefined));
  const encoded = trusted.flatMap((bounds) => (bounds ? [bounds.min, bounds.max] : []));
  const values = decodeBounds(encoded, leaf, comparedAs(type));
  const compare = comparatorOf(comparedAs(type));
  let next = 0;
  return chunks.map((chunk, i) => {
    const nulls = leaf.maxDefinition === 0 && type.kind !== "void" ? 0 : chunk.nulls;
    if (trusted[i] === undefined || values.length === 0) return { nulls };
    const [min, max] = [values[next++], values[next++]];
    // A writer that let NaN into one bound has compared wrongly for the other too.
    const isSound = !Number.isNaN(min) && !Number.isNaN(max) && compare(min, max) <= 0;
    return { nulls, bounds: isSound ? [min, max] : undefined };
  });
}

function isTrusted({ min, max, typeOrdered }: Bounds, leaf: Leaf, createdBy: string): boolean {
  const { physical, type, annotation } = leaf;
  if (physical === Physical.int96 || type.kind === "void" || annotation.kind === "interval") return false;
  const width = physical === Physical.boolean ? 1 : leaf.width;
  if (width > 0 && (min.length !== width || max.length !== width)) return false;
  const isBytes = physical === Physical.byteArray || physical === Physical.fixedBytes;
  if (!isBytes) return typeOrdered || !isUnsigned(annotation);
  // Before Arrow 4, its writer ordered such decimals wrongly.
  if (type.kind === "decimal" && /^parquet-cpp(-arrow)? version [0-3]\./.test(createdBy)) return false;
  return typeOrdered;
}

/** None, if one of them is not a value that can be read. */
function decodeBounds(encoded: readonly Uint8Array[], leaf: Leaf, type: Field["type"]): Value[] {
  if (leaf.physical === Physical.boolean) return encoded.map(([byte]) => byte !== 0);
  if (type.kind === "interval") return [];
  const bytes = copyOf(Buffer.concat(encoded));
  const offsets = new Int32Array(encoded.length + 1);
  encoded.forEach((bound, i) => (offsets[i + 1] = offsets[i] + bound.length));
  const stored: Stored = { form: "ranges", length: encoded.length, bytes, starts: offsets, ends: offsets.subarray(1) };
  try {
    return valuesOf(toVector(stored, { leaf, type }));
  } catch {
    return [];
  }
}
