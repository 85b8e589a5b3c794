import { takeRows } from "../../../io/columns/take.js";
import { type OrderKey, orderOf } from "../../kernels/sort/order.js";
import { inOwnBatch, keyColumns, placesAmong, RowSample } from "../ranges.js";
import type { Stash } from "./stash.js";

export interface RangePiece {
  readonly rows: Stash;
  /** All its rows have the same key, so it cannot be cut, and may be of any size. */
  readonly isOneKey: boolean;
}

/**
 * Cuts rows into ranges of their keys, in order, until each piece fits. The rows that equal a bound are a piece by
 * themselves, so every cut makes progress however the keys are skewed.
 */
export function* cutByRange(rows: Stash, keys: readonly OrderKey[]): Generator<RangePiece> {
  if (rows.fits || keys.length === 0) {
    if (rows.rows > 0) yield { rows, isOneKey: keys.length === 0 };
    return;
  }
  const sample = new RowSample();
  for (const batch of rows) sample.add(keyColumns(batch, keys));
  const { rows: order, breaks } = orderOf(sample.rows(), inOwnBatch(keys));
  const step = order.length / rows.piecesNeeded;
  const places = new Set<number>();
  for (let at = step / 2; at < order.length; at += step) {
    let place = Math.floor(at);
    while (place > 0 && breaks[place] === keys.length) place--;
    places.add(place);
  }
  const bounds = takeRows(
    sample.rows(),
    Int32Array.from(places, (place) => order[place]),
  );
  const pieces = rows.scatter(bounds.length * 2 + 1, (batch) => placesAmong(batch, keys, bounds, bounds));
  for (const [position, piece] of pieces.entries()) {
    if (position % 2 === 0) yield* cutByRange(piece, keys);
    else yield { rows: piece, isOneKey: true };
  }
}
