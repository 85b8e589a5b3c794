import type { TaskContext } from "../../core-rdd/engine.js";
import { concatBatches } from "../../io/columns/concat.js";
import type { Batch } from "../../io/columns/vector.js";
import { INT } from "../../sql/types/data-type.js";
import { type JoinArgs, TableJoin } from "./table-join.js";
import type { Operator } from "./operator.js";
import { cutByHash, MOST_CUTS } from "./spill/by-hash.js";
import { joinInChunks } from "./spill/chunked-join.js";
import { Stash } from "./spill/stash.js";

/** Joins one partition of the probe side with the same partition of the build side, whose last column is its hash. */
export const shuffledJoin: Operator<JoinArgs> = async function* (args, [probeSide, buildSide], context) {
  const build = await Stash.of(buildSide, context);
  if (!build.fits) return yield* joinInPieces(args, await Stash.of(probeSide, context), build, context, 1);
  const join = new TableJoin(args, wholeBuildSide(args, build), context);
  for await (const batch of probeSide) {
    context.checkCancelled();
    yield* join.push(batch);
  }
  yield* join.finish();
};

function wholeBuildSide({ probe }: JoinArgs, build: Stash): Batch {
  return concatBatches([...probe.buildColumns.map(({ type }) => type), INT], build.drain());
}

/** Cuts both sides by key until the build side fits. One that a single key fills is taken a chunk at a time. */
async function* joinInPieces(
  args: JoinArgs,
  probeSide: Stash,
  build: Stash,
  context: TaskContext,
  cut: number,
): AsyncGenerator<Batch> {
  const { probe, probeColumns, evaluation } = args;
  if (build.fits) {
    const join = new TableJoin(args, wholeBuildSide(args, build), context);
    for (const batch of probeSide) yield* join.push(batch);
    yield* join.finish();
  } else if (cut > MOST_CUTS || probe.keys.length === 0 || probe.keys[0].operator === "mayEqual") {
    yield* joinInChunks(args, probeSide, build, context);
  } else {
    const count = build.piecesNeeded;
    const cutSide = (rows: Stash, side: "probe" | "build"): Stash[] => {
      const columns = side === "probe" ? probeColumns : probe.buildColumns;
      return cutByHash(rows, { columns, keys: probe.keys.map((key) => key[side]), evaluation }, count, cut);
    };
    const probePieces = cutSide(probeSide, "probe");
    for (const [position, piece] of cutSide(build, "build").entries()) {
      yield* joinInPieces(
        args,
        probePieces[position],
        piece,
        context,
        piece.rows === build.rows ? MOST_CUTS + 1 : cut + 1,
      );
    }
  }
  probeSide.discard();
  build.discard();
}
