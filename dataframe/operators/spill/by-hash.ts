import { concat } from "../../../io/columns/concat.js";
import type { Batch } from "../../../io/columns/vector.js";
import type { ColumnRef } from "../../../sql/plan/expr.js";
import { INT } from "../../../sql/types/data-type.js";
import { Pipeline } from "../../codegen/pipeline.js";
import type { Evaluation } from "../../codegen/row.js";
import { byHash } from "../routing.js";
import type { Stash } from "./stash.js";

/** Rows that are still too many after this many cuts share a few keys, and more cuts would not part them. */
export const MOST_CUTS = 4;

export interface HashKeys {
  readonly columns: readonly ColumnRef[];
  readonly keys: readonly ColumnRef[];
  readonly evaluation: Evaluation;
}

/** Cuts rows into pieces by their keys. `cut` counts from 1, and each mixes the hash in a way of its own. */
export function cutByHash(stash: Stash, { columns, keys, evaluation }: HashKeys, count: number, cut: number): Stash[] {
  const hasher = new Pipeline({
    input: columns,
    steps: [],
    sink: { kind: "output", columns: [], hashOf: keys },
    evaluation,
  });
  return stash.scatter(count, (batch: Batch) => {
    const hashes = [...hasher.push(batch)].map((part) => part.columns[0]);
    return byHash(concat(INT, hashes), count, cut);
  });
}
