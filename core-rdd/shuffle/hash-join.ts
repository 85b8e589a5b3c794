// Holds the right side in a table, and streams the left past it. A right side that does not fit is split by key.
import { CHUNK_LENGTH, type Chunks, type TaskContext } from "../lineage/step.js";
import type { PairColumns, Pairs } from "./blocks.js";
import { Groups } from "./groups.js";
import { KeyBuckets, MAX_SPLITS, roomOf } from "./key-buckets.js";

/** The last two keep the left pairs that have, or lack, a match. */
export type JoinType = "join" | "leftOuterJoin" | "rightOuterJoin" | "fullOuterJoin" | "intersection" | "subtractByKey";

const keepsLeft = (type: JoinType): boolean => type === "leftOuterJoin" || type === "fullOuterJoin";
const keepsRight = (type: JoinType): boolean => type === "rightOuterJoin" || type === "fullOuterJoin";
const onlySifts = (type: JoinType): boolean => type === "intersection" || type === "subtractByKey";

/** Below depth 0 the inputs are files, which can be read more than once. */
export async function* hashJoin(type: JoinType, left: Pairs, right: Pairs, context: TaskContext, depth = 0): Chunks {
  let groups = new Groups();
  let buckets: KeyBuckets | undefined;
  for await (const pairs of right) {
    if (buckets) {
      buckets.add(pairs);
      continue;
    }
    groups.add(0, onlySifts(type) ? newKeys(pairs, groups) : pairs);
    if (groups.bytes <= roomOf(context)) continue;
    if (depth > 0 && (depth >= MAX_SPLITS || groups.table.keys.length === 1)) {
      if (onlySifts(type)) continue;
      groups = new Groups();
      return yield* joinInPieces(type, left, right, context);
    }
    buckets = new KeyBuckets(context, depth);
    for (const held of groups.pairsOf(0)) buckets.add(held);
    groups = new Groups();
  }
  if (!buckets) return yield* joinWith(type, left, groups, keepsLeft(type));
  const leftBuckets = new KeyBuckets(context, depth);
  await leftBuckets.addAll(left);
  for (const [a, b] of KeyBuckets.sideBySide([leftBuckets, buckets])) yield* hashJoin(type, a, b, context, depth + 1);
}

function newKeys({ keys }: PairColumns, { table }: Groups): PairColumns {
  const fresh = keys.filter((key) => table.find(key) < 0);
  return { keys: fresh, values: fresh.map(() => null) };
}

/** For a key whose values alone do not fit: the left side passes each piece of the right in turn. */
async function* joinInPieces(type: JoinType, left: Pairs, right: Pairs, context: TaskContext): Chunks {
  let groups = new Groups();
  for await (const pairs of right) {
    groups.add(0, pairs);
    if (groups.bytes <= roomOf(context)) continue;
    yield* joinWith(type, left, groups, false);
    groups = new Groups();
  }
  yield* joinWith(type, left, groups, false);
  if (!keepsLeft(type)) return;
  for await (const unmatched of hashJoin("subtractByKey", left, right, context, MAX_SPLITS)) {
    yield (unmatched as unknown[][]).map(([key, value]) => [key, [value, null]]);
  }
}

async function* joinWith(type: JoinType, left: Pairs, groups: Groups, keepsUnmatched: boolean): Chunks {
  const { keys } = groups.table;
  const matched = new Uint8Array(keys.length);
  for await (const pairs of left) {
    if (onlySifts(type)) yield sift(pairs, groups, type === "intersection");
    else yield* probe(pairs, groups, matched, keepsUnmatched);
  }
  if (!keepsRight(type)) return;
  let rows: unknown[] = [];
  for (let slot = 0; slot < keys.length; slot++) {
    if (!matched[slot]) for (const value of groups.valuesOf(0, slot)) rows.push([keys[slot], [null, value]]);
    if (rows.length < CHUNK_LENGTH) continue;
    yield rows;
    rows = [];
  }
  yield rows;
}

function sift({ keys, values }: PairColumns, { table }: Groups, keepsMatches: boolean): unknown[] {
  return keys.flatMap((key, i) => (table.find(key) >= 0 === keepsMatches ? [[key, values[i]]] : []));
}

function* probe(
  { keys, values }: PairColumns,
  groups: Groups,
  matched: Uint8Array,
  keepsUnmatched: boolean,
): Iterable<unknown[]> {
  let rows: unknown[] = [];
  for (let i = 0; i < keys.length; i++) {
    const slot = groups.table.find(keys[i]);
    if (slot >= 0) {
      matched[slot] = 1;
      for (const other of groups.valuesOf(0, slot)) rows.push([keys[i], [values[i], other]]);
    } else if (keepsUnmatched) rows.push([keys[i], [values[i], null]]);
    if (rows.length < CHUNK_LENGTH) continue;
    yield rows;
    rows = [];
  }
  yield rows;
}
