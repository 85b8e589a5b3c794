// Takes a column apart into the levels and values of its leaves.
import { internalError } from "../../../../errors.js";
import { getBit } from "../../../columns/bitmap.js";
import { take } from "../../../columns/take.js";
import type { ListVector, Vector } from "../../../columns/vector.js";
import type { Leaf } from "../schema/leaf.js";
import type { ListNode, Node } from "../schema/tree.js";

export interface Shredded {
  readonly leaf: Leaf;
  /** Nulls and empty lists count too. */
  readonly count: number;
  /** `null` when every entry is a value. */
  readonly definitions: Int32Array | null;
  readonly repetitions: Int32Array | null;
  /** Those that are not null. */
  readonly values: Vector;
}

/**
 * The entries that reach a node. Each is a row of its vector, or -1 if it ended further up, at its definition level.
 */
interface Trail {
  readonly rows: Int32Array;
  readonly definitions: Int32Array;
  readonly repetitions: Int32Array;
}

export function shred(node: Node, vector: Vector): Shredded[] {
  const { length } = vector;
  if (node.kind === "leaf" && vector.validity === null && vector.type.kind !== "void") {
    return [{ leaf: node.leaf, count: length, definitions: null, repetitions: null, values: vector }];
  }
  const trail = newTrail(length);
  for (let row = 0; row < length; row++) trail.rows[row] = row;
  return descend(node, vector, trail);
}

function newTrail(length: number): Trail {
  return { rows: new Int32Array(length), definitions: new Int32Array(length), repetitions: new Int32Array(length) };
}

function descend(node: Node, vector: Vector, above: Trail): Shredded[] {
  const { trail, present } = endNulls(above, vector, node.definition);
  if (node.kind === "leaf") {
    const { rows, definitions, repetitions } = trail;
    const values = take(vector, presentRows(rows, present));
    return [{ leaf: node.leaf, count: rows.length, definitions, repetitions, values }];
  }
  if (node.kind === "struct" && vector.layout === "struct") {
    return node.fields.flatMap((one, i) => descend(one.node, vector.children[i], trail));
  }
  if (node.kind !== "struct" && vector.layout === "list") {
    return descend(node.entry, vector.child, expand(trail, vector, node));
  }
  throw internalError(`A ${vector.layout} vector was written as a Parquet ${node.kind}`);
}

function endNulls(above: Trail, { validity, type }: Vector, definition: number): { trail: Trail; present: number } {
  const [rows, definitions] = [above.rows.slice(), above.definitions.slice()];
  const isVoid = type.kind === "void";
  let present = 0;
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] < 0) continue;
    if (isVoid || (validity !== null && !getBit(validity, rows[i]))) {
      if (definitions[i] === definition) throw internalError("A map with a null key was written to Parquet");
      rows[i] = -1;
    } else {
      definitions[i] = definition;
      present++;
    }
  }
  return { trail: { rows, definitions, repetitions: above.repetitions }, present };
}

function presentRows(rows: Int32Array, count: number): Int32Array {
  const present = new Int32Array(count);
  for (let i = 0, at = 0; at < count; i++) if (rows[i] >= 0) present[at++] = rows[i];
  return present;
}

function expand({ rows, definitions, repetitions }: Trail, { offsets }: ListVector, node: ListNode): Trail {
  let length = 0;
  for (const row of rows) length += row < 0 ? 1 : Math.max(offsets[row + 1] - offsets[row], 1);
  const trail = newTrail(length);
  for (let i = 0, at = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0 || offsets[row] === offsets[row + 1]) {
      trail.rows[at] = -1;
      trail.definitions[at] = definitions[i];
      trail.repetitions[at++] = repetitions[i];
      continue;
    }
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      trail.rows[at] = entry;
      trail.definitions[at] = node.definition + 1;
      trail.repetitions[at++] = entry === offsets[row] ? repetitions[i] : node.repetition;
    }
  }
  return trail;
}
