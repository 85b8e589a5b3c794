import { KeyTable } from "../keys/key-table.js";
import { CHUNK_LENGTH } from "../lineage/step.js";
import { sizeOf } from "../storage/size.js";
import type { PairColumns } from "./blocks.js";
import { BYTES_PER_KEY } from "./key-buckets.js";

/** An array with room for its first few values. */
const BYTES_PER_GROUP = 96;

/** The values of one or more inputs, by key. */
export class Groups {
  readonly table = new KeyTable();
  /** For each input, each key's values by its number in the table. */
  readonly sides: (unknown[] | undefined)[][] = [];
  /** An estimate. */
  bytes = 0;

  /** Inputs are added one after another, from 0. */
  add(side: number, { keys, values }: PairColumns): void {
    const { table } = this;
    const known = table.keys.length;
    while (this.sides.length <= side) this.sides.push(Array.from({ length: known }));
    const groups = this.sides[side];
    for (let i = 0; i < keys.length; i++) {
      const slot = table.add(keys[i]);
      const group = slot < groups.length ? groups[slot] : undefined;
      if (group) group.push(values[i]);
      else groups[slot] = [values[i]];
    }
    const added = table.keys.length - known;
    this.bytes += sizeOf(values);
    if (added > 0) this.bytes += added * (sizeOf(keys) / keys.length + BYTES_PER_KEY + BYTES_PER_GROUP);
  }

  valuesOf(side: number, slot: number): unknown[] {
    return this.sides[side]?.[slot] ?? [];
  }

  *pairsOf(side: number): Iterable<PairColumns> {
    let out: PairColumns = { keys: [], values: [] };
    for (const [slot, group] of this.sides[side]?.entries() ?? []) {
      for (const value of group ?? []) {
        out.keys.push(this.table.keys[slot]);
        if (out.values.push(value) < CHUNK_LENGTH) continue;
        yield out;
        out = { keys: [], values: [] };
      }
    }
    yield out;
  }
}
