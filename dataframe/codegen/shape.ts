import { fullBitmap } from "../../io/columns/bitmap.js";
import { asRanges } from "../../io/columns/concat.js";
import type { Batch, Vector } from "../../io/columns/vector.js";

/** What a kernel assumes of a batch beyond its types: which vectors have nulls, and which are dictionaries. */
export function shapeOf(batch: Batch): string {
  return batch.columns.map(vectorShape).join("");
}

function vectorShape(vector: Vector): string {
  const own = String((vector.validity ? 1 : 0) + (vector.layout === "dictionary" ? 2 : 0));
  if (vector.layout === "list") return own + vectorShape(vector.child);
  return vector.layout === "struct" ? own + vector.children.map(vectorShape).join("") : own;
}

/** The same rows in the one shape that any batch can take: with a validity bitmap everywhere, and no dictionary. */
export function generalShape(batch: Batch): Batch {
  return { length: batch.length, columns: batch.columns.map(generalVector) };
}

function generalVector(vector: Vector): Vector {
  const validity = vector.validity ?? fullBitmap(vector.length);
  if (vector.layout === "dictionary") return { ...asRanges(vector), validity };
  if (vector.layout === "list") return { ...vector, validity, child: generalVector(vector.child) };
  if (vector.layout === "struct") return { ...vector, validity, children: vector.children.map(generalVector) };
  return { ...vector, validity };
}
