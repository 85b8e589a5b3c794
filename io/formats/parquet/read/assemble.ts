// Turns the levels and values of leaves back into vectors.
import { newBitmap } from "../../../columns/bitmap.js";
import { repeated, take, takeInts } from "../../../columns/take.js";
import type { Vector } from "../../../columns/vector.js";
import { damaged } from "../../../binary/damage.js";
import type { Shape } from "../schema/projection.js";
import type { Entries } from "./column-reader.js";
import { pick } from "./gather.js";

/**
 * The rows of a vector: those of the table, or the entries of the nearest list around it. An entry of a leaf starts
 * one if its repetition level is at most this, and its definition level at least this.
 */
interface Slots {
  readonly length: number;
  readonly repetition: number;
  readonly definition: number;
}

/** A top-level column of `rows` rows, or only those of them in `selection`. */
export function assemble(shape: Shape, leaves: readonly Entries[], rows: number, selection: Int32Array | null): Vector {
  if (selection !== null && shape.kind === "leaf" && leaves[shape.source].definitions === null) {
    const { values, codes } = leaves[shape.source];
    return codes === null ? take(values, selection) : pick(values, takeInts(codes, selection), true);
  }
  const vector = vectorOf(shape, leaves, { length: rows, repetition: 0, definition: 0 });
  return selection === null ? vector : take(vector, selection);
}

function vectorOf(shape: Shape, leaves: readonly Entries[], slots: Slots): Vector {
  const { type } = shape;
  const { length } = slots;
  if (shape.kind === "missing") return repeated(type, null, length);
  const entries = leaves[shape.source];
  if (shape.kind === "leaf") return leafVector(entries, slots);
  const validity = validityOf(entries, slots, shape.definition);
  if (shape.kind === "struct") {
    const children = shape.children.map((child) => vectorOf(child, leaves, slots));
    return { layout: "struct", type, length, validity, children };
  }
  const inner = { repetition: shape.repetition, definition: shape.definition + 1 };
  const offsets = offsetsOf(entries, slots, inner.repetition, inner.definition);
  const child = vectorOf(shape.entry, leaves, { length: offsets[length], ...inner });
  return { layout: "list", type, length, validity, offsets, child };
}

function leafVector(entries: Entries, slots: Slots): Vector {
  const { values, codes } = entries;
  const present = codes?.length ?? values.length;
  const validity = validityOf(entries, slots, entries.maxDefinition);
  if (present === 0) return repeated(values.type, null, slots.length);
  if (validity === null) {
    if (present !== slots.length) damaged("its fields differ in length");
    return codes === null ? values : pick(values, codes, true);
  }
  if (values.type.kind === "void") return repeated(values.type, null, slots.length);
  return { ...pick(values, spread(validity, slots.length, present, codes), codes !== null), validity };
}

/** For each slot, where its value is. A null gets a neighbour's, which saves a branch. */
function spread(validity: Uint8Array, length: number, present: number, codes: Int32Array | null): Int32Array {
  const positions = new Int32Array(length);
  for (let slot = 0, next = 0; slot < length && next < present; slot++) {
    positions[slot] = codes === null ? next : codes[next];
    next += (validity[slot >> 3] >> (slot & 7)) & 1;
  }
  return positions;
}

function validityOf({ count, definitions, repetitions }: Entries, slots: Slots, level: number): Uint8Array | null {
  if (definitions === null) return null;
  const { length, repetition, definition } = slots;
  const validity = newBitmap(length);
  let slot = 0;
  let valid = 0;
  for (let i = 0; i < count; i++) {
    if (repetitions !== null && (repetitions[i] > repetition || definitions[i] < definition)) continue;
    const bit = (level - 1 - definitions[i]) >>> 31;
    validity[slot >> 3] |= bit << (slot & 7);
    valid += bit;
    slot++;
  }
  if (slot !== length) damaged("its fields differ in length");
  return valid === length ? null : validity;
}

/** Where each slot's entries start among those of the list whose levels are given. */
function offsetsOf(entries: Entries, slots: Slots, repetition: number, definition: number): Int32Array {
  const { count, definitions, repetitions, maxDefinition } = entries;
  const offsets = new Int32Array(slots.length + 1);
  let slot = 0;
  let inner = 0;
  for (let i = 0; i < count; i++) {
    const repeats = repetitions === null ? 0 : repetitions[i];
    const defined = definitions === null ? maxDefinition : definitions[i];
    if (repeats <= slots.repetition && defined >= slots.definition) offsets[slot++] = inner;
    if (repeats <= repetition && defined >= definition) inner++;
  }
  if (slot !== slots.length) damaged("its fields differ in length");
  offsets[slot] = inner;
  return offsets;
}
