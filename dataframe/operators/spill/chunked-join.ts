import type { TaskContext } from "../../../core-rdd/engine.js";
import { vectorOf } from "../../../io/columns/builder.js";
import { readerOf } from "../../../io/columns/reader.js";
import type { Batch } from "../../../io/columns/vector.js";
import { BOOLEAN } from "../../../sql/types/data-type.js";
import { taskColumn } from "../../codegen/row.js";
import { tooManyRows } from "../../kernels/join/single-row.js";
import { type JoinArgs, padded, rowsWhere, TableJoin } from "../table-join.js";
import type { Stash } from "./stash.js";

const FOUND = taskColumn("found", { type: BOOLEAN, nullable: false });

/**
 * Joins the whole probe side with one chunk of the build side after another. Whether a probe row has a match is known
 * only after the last chunk, so that is kept as a byte for each row, and the rows that depend on it come at the end.
 */
export async function* joinInChunks(
  args: JoinArgs,
  probeSide: Stash,
  build: Stash,
  context: TaskContext,
): AsyncGenerator<Batch> {
  const { type } = args.probe;
  const givesPairs = type === "inner" || type === "outer" || type === "single";
  const matched = new Uint8Array(type === "inner" ? 0 : probeSide.rows);
  for (const chunk of build.chunks()) {
    if (type !== "inner") await markMatches(args, probeSide, chunk, matched, context);
    if (!givesPairs) continue;
    const join = new TableJoin({ ...args, probe: { ...args.probe, type: "inner" } }, chunk, context);
    let pairs = 0;
    for (const batch of probeSide) {
      for await (const joined of join.push(batch)) {
        pairs += joined.length;
        yield joined;
      }
    }
    if (type === "single") checkSingle(matched, pairs);
    yield* join.finish();
  }
  if (type !== "inner") yield* byMatch(args, probeSide, matched);
}

const NO_MATCH = 0;
const EARLIER_MATCH = 1;
const FIRST_MATCH = 2;

async function markMatches(
  args: JoinArgs,
  probeSide: Stash,
  chunk: Batch,
  matched: Uint8Array,
  context: TaskContext,
): Promise<void> {
  const probe = { ...args.probe, type: "mark", mark: FOUND } as const;
  const join = new TableJoin({ ...args, probe, keepsBuildRows: false, output: [FOUND] }, chunk, context);
  let row = 0;
  for (const batch of probeSide) {
    for await (const { length, columns } of join.push(batch)) {
      const isFound = readerOf(columns[0]);
      for (let i = 0; i < length; i++, row++) {
        if (matched[row] !== NO_MATCH) matched[row] = EARLIER_MATCH;
        else if (isFound(i)) matched[row] = FIRST_MATCH;
      }
    }
  }
}

/** Every pair must be the first match of its row. */
function checkSingle(matched: Uint8Array, pairs: number): void {
  if (pairs > rowsWhere(matched, FIRST_MATCH).length) throw tooManyRows();
}

function* byMatch({ probe, probeColumns, output }: JoinArgs, probeSide: Stash, matched: Uint8Array): Generator<Batch> {
  let from = 0;
  for (const batch of probeSide) {
    const found = matched.subarray(from, from + batch.length).map((match) => (match === NO_MATCH ? 0 : 1));
    from += batch.length;
    if (probe.mark === undefined) {
      yield* padded(batch, probeColumns, rowsWhere(found, probe.type === "semi" ? 1 : 0), output);
      continue;
    }
    const marked = { length: batch.length, columns: [...batch.columns, vectorOf(BOOLEAN, Array.from(found, Boolean))] };
    yield* padded(marked, [...probeColumns, probe.mark], Int32Array.from(found.keys()), output);
  }
}
