// Operations that bring the values of one key together, from one RDD or several.
import { KeyTable } from "../keys/key-table.js";
import { type Lineage, narrow } from "../lineage/node.js";
import { CHUNK_LENGTH, type Chunks, type ChunkTask, chunkStep } from "../lineage/step.js";
import { type PairColumns, readPairs, tabulate } from "../shuffle/blocks.js";
import { choosePartitioner, type Environment, type Partitions, place } from "../shuffle/placement.js";
import { distinct } from "./combining.js";
import { eachElement } from "./element-wise.js";

/** The last two keep the left pairs that have, or lack, a match. */
export type JoinType = "join" | "leftOuterJoin" | "rightOuterJoin" | "fullOuterJoin" | "intersection" | "subtractByKey";

interface Sides<Label> {
  readonly label: Label;
  readonly areShuffled: readonly boolean[];
}

function together<Label extends string>(
  environment: Environment,
  label: Label,
  inputs: readonly Lineage[],
  task: ChunkTask<Sides<Label>>,
  wanted: Partitions | undefined,
): Lineage {
  const partitioner = choosePartitioner(environment, inputs, wanted);
  const sides = inputs.map((input) => place(environment, input, partitioner, label));
  const step = chunkStep(import.meta.url, task, { label, areShuffled: sides.map((side) => side.isShuffled) });
  const nodes = sides.map((side) => side.node);
  return narrow(label, nodes, step, partitioner);
}

/** With one input a key gets its values, and with several an array of each input's values. */
export function group(environment: Environment, inputs: readonly Lineage[], wanted?: Partitions): Lineage {
  return together(environment, inputs.length === 1 ? "groupByKey" : "cogroup", inputs, groupPartition, wanted);
}

export async function* groupPartition({ areShuffled }: Sides<string>, inputs: Chunks[]): Chunks {
  const table = new KeyTable();
  const sides: unknown[][][] = [];
  for (const [side, input] of inputs.entries()) sides.push(await groupsOf(readPairs(input, areShuffled[side]), table));
  const valuesAt = (slot: number): unknown[] =>
    sides.length === 1 ? sides[0][slot] : sides.map((groups) => groups[slot] ?? []);
  yield* tabulate(table.keys.length, (slot) => [table.keys[slot], valuesAt(slot)]);
}

/** Each key's values, by its number in the table. */
async function groupsOf(pairs: AsyncIterable<PairColumns>, table: KeyTable): Promise<unknown[][]> {
  const groups: unknown[][] = Array.from({ length: table.keys.length });
  const add = ({ keys, values }: PairColumns): void => {
    for (let i = 0; i < keys.length; i++) {
      const slot = table.add(keys[i]);
      if (slot < groups.length && groups[slot]) groups[slot].push(values[i]);
      else groups[slot] = [values[i]];
    }
  };
  for await (const columns of pairs) add(columns);
  return groups;
}

export function join(
  environment: Environment,
  type: JoinType,
  left: Lineage,
  right: Lineage,
  wanted?: Partitions,
): Lineage {
  return together(environment, type, [left, right], joinPartition, wanted);
}

/** The elements of `left` that are in `right`, once each, or all of those that are not. */
export function compareSets(
  environment: Environment,
  type: "intersection" | "subtractByKey",
  [left, right]: readonly Lineage[],
  wanted?: Partitions,
): Lineage {
  const asKeys = (node: Lineage): Lineage => eachElement(node, { kind: "asKey" });
  const kept = type === "intersection" ? distinct(environment, left) : left;
  return eachElement(join(environment, type, asKeys(kept), asKeys(right), wanted), { kind: "keys" });
}

/** Holds the right side in a table, and streams the left past it. */
export async function* joinPartition({ label, areShuffled }: Sides<JoinType>, [left, right]: Chunks[]): Chunks {
  const table = new KeyTable();
  const groups = await groupsOf(readPairs(right, areShuffled[1]), table);
  const matched = new Uint8Array(groups.length);
  for await (const columns of readPairs(left, areShuffled[0])) {
    if (label === "intersection" || label === "subtractByKey") yield sift(columns, table, label === "intersection");
    else yield* probe(columns, table, groups, matched, label === "leftOuterJoin" || label === "fullOuterJoin");
  }
  if (label !== "rightOuterJoin" && label !== "fullOuterJoin") return;
  let rows: unknown[] = [];
  for (let slot = 0; slot < groups.length; slot++) {
    if (!matched[slot]) for (const value of groups[slot]) rows.push([table.keys[slot], [null, value]]);
    if (rows.length < CHUNK_LENGTH) continue;
    yield rows;
    rows = [];
  }
  yield rows;
}

function sift({ keys, values }: PairColumns, table: KeyTable, keepsMatches: boolean): unknown[] {
  return keys.flatMap((key, i) => (table.find(key) >= 0 === keepsMatches ? [[key, values[i]]] : []));
}

function* probe(
  { keys, values }: PairColumns,
  table: KeyTable,
  groups: readonly unknown[][],
  matched: Uint8Array,
  keepsUnmatched: boolean,
): Iterable<unknown[]> {
  let rows: unknown[] = [];
  for (let i = 0; i < keys.length; i++) {
    const slot = table.find(keys[i]);
    if (slot >= 0) {
      matched[slot] = 1;
      for (const other of groups[slot]) rows.push([keys[i], [values[i], other]]);
    } else if (keepsUnmatched) rows.push([keys[i], [values[i], null]]);
    if (rows.length < CHUNK_LENGTH) continue;
    yield rows;
    rows = [];
  }
  yield rows;
}
