import type { DataType } from "../../../../sql/types/data-type.js";
import { checkVectorBytes } from "../../../columns/builder.js";
import { asRanges, concat, copyShifted } from "../../../columns/concat.js";
import { take } from "../../../columns/take.js";
import type { BytesVector, Vector } from "../../../columns/vector.js";
import { allocate, allocateInts } from "../memory.js";

/** The values at these positions, which are not kept. Strings from a dictionary stay codes. */
export function pick(values: Vector, positions: Int32Array, isDictionary: boolean): Vector {
  if (!isDictionary || values.layout !== "bytes") return take(values, positions);
  const codes = allocateInts(positions.length);
  codes.set(positions);
  return { layout: "dictionary", type: values.type, length: codes.length, validity: null, codes, dictionary: values };
}

/** One vector from the parts of a batch that lie in different pages. */
export function joinPieces(type: DataType, pieces: readonly Vector[]): Vector {
  if (pieces.length === 1) return pieces[0];
  const strings = pieces.filter((piece) => piece.layout === "bytes" || piece.layout === "dictionary");
  return strings.length === 0 ? concat(type, pieces) : joinStrings(type, strings);
}

/** Copies each piece's stretch of its page whole, lengths and all, which is far cheaper than string by string. */
function joinStrings(type: DataType, pieces: readonly Parameters<typeof asRanges>[0][]): BytesVector {
  const spans = pieces.map((piece) => {
    const ranges = asRanges(piece);
    if (piece.layout === "dictionary") return { ranges, from: 0, to: ranges.bytes.length };
    return { ranges, from: ranges.starts[0], to: ranges.ends[ranges.length - 1] };
  });
  const size = spans.reduce((sum, { from, to }) => sum + to - from, 0);
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  checkVectorBytes(size);
  const [bytes, starts, ends] = [allocate(size), allocateInts(length), allocateInts(length)];
  let row = 0;
  let used = 0;
  for (const { ranges, from, to } of spans) {
    bytes.set(ranges.bytes.subarray(from, to), used);
    copyShifted(ranges.starts, ranges.length, used - from, starts, row);
    copyShifted(ranges.ends, ranges.length, used - from, ends, row);
    row += ranges.length;
    used += to - from;
  }
  return { layout: "bytes", type, length, validity: null, bytes, starts, ends };
}
