import { SparkError, unsupported } from "../../../../errors.js";
import { type DataType, type Field, isNested, typeName } from "../../../../sql/types/data-type.js";
import { entryType } from "../../../columns/layout.js";
import { positionFinder } from "../../typed/conform.js";
import { isReadable, type Leaf } from "./leaf.js";
import { type Node, type StructNode, typeOf } from "./tree.js";
import { isStoredAlike, wideningOf } from "../../typed/widening.js";

/** How to make a vector of `type` from one file, as plain data. `source` is a position in the projection's sources. */
export type Shape =
  | { readonly kind: "missing"; readonly type: DataType }
  | { readonly kind: "leaf"; readonly type: DataType; readonly source: number }
  | (Nested & { readonly kind: "struct"; readonly children: readonly Shape[] })
  | (Nested & { readonly kind: "list"; readonly repetition: number; readonly entry: Shape });

interface Nested {
  readonly type: DataType;
  readonly definition: number;
  /** Any leaf below, whose levels tell where this node is null. */
  readonly source: number;
}

/** A leaf to read, and the type to read it as. */
export interface Source {
  readonly leaf: Leaf;
  readonly type: DataType;
}

export interface Projection {
  readonly shapes: readonly Shape[];
  readonly sources: readonly Source[];
}

/** Finds the wanted columns in a file by name. Those that it lacks are null. */
export function project(root: StructNode, wanted: readonly Field[], path: string): Projection {
  const projector = new Projector(path);
  return { shapes: projector.fields(root, wanted, ""), sources: projector.sources };
}

/** Looks up a struct's fields, by the exact name first and then in any case. */
export function finderOf(node: StructNode, path: string): (name: string) => Node | undefined {
  const positionOf = positionFinder(node, path);
  return (name) => node.fields[positionOf(name) ?? -1]?.node;
}

export function canRead(leaf: Leaf, type: DataType): boolean {
  if (!isReadable(leaf) || isNested(type)) return false;
  if (type.kind === "interval" && leaf.type.kind === "binary") return leaf.width === 16;
  return isStoredAlike(leaf.type, type) || wideningOf(leaf.type, type) !== undefined;
}

class Projector {
  readonly sources: Source[] = [];

  constructor(private readonly path: string) {}

  fields(node: StructNode, wanted: readonly Field[], prefix: string): Shape[] {
    const find = finderOf(node, this.path);
    return wanted.map(({ name, type }) => this.shape(find(name), type, prefix + name));
  }

  private shape(node: Node | undefined, type: DataType, column: string): Shape {
    if (node === undefined) return { kind: "missing", type };
    const source = this.sources.length;
    if (node.kind === "leaf") {
      const { leaf } = node;
      if (leaf.type.kind === "void" && type.kind !== "void") return { kind: "missing", type };
      if (!isReadable(leaf)) throw unsupported(`Column \`${column}\` of ${this.path}, a ${typeName(leaf.type)},`);
      if (!canRead(leaf, type)) throw this.mismatch(node, type, column);
      this.sources.push({ leaf, type });
      return { kind: "leaf", type, source };
    }
    const shape = this.nested(node, type, column, source);
    if (this.sources.length === source) this.sources.push(firstSource(node));
    return shape;
  }

  private nested(node: Node, type: DataType, column: string, source: number): Shape {
    const common = { type, definition: node.definition, source };
    if (node.kind === "struct" && type.kind === "struct") {
      return { kind: "struct", ...common, children: this.fields(node, type.fields, `${column}.`) };
    }
    if ((node.kind === "list" && type.kind === "array") || (node.kind === "map" && type.kind === "map")) {
      const entry = this.shape(node.kind === "map" ? asKeyAndValue(node.entry) : node.entry, entryType(type), column);
      return { kind: "list", ...common, repetition: node.repetition, entry };
    }
    throw this.mismatch(node, type, column);
  }

  private mismatch(node: Node, type: DataType, column: string): SparkError {
    return new SparkError(
      "FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH",
      `Column \`${column}\` is ${typeName(typeOf(node))} in ${this.path}, and cannot be read as ${typeName(type)}. ` +
        "Read it as the file's type and cast it, or set the option mergeSchema if the files differ.",
    );
  }
}

/** Writers name the two parts of a map's entry as they like. */
function asKeyAndValue(entry: Node): Node {
  if (entry.kind !== "struct") return entry;
  return { ...entry, fields: entry.fields.map(({ node }, i) => ({ name: i === 0 ? "key" : "value", node })) };
}

function firstSource(node: Node): Source {
  while (node.kind !== "leaf") node = node.kind === "struct" ? node.fields[0].node : node.entry;
  return { leaf: node.leaf, type: node.leaf.type };
}
