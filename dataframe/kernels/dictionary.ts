import { asRanges, concat } from "../../io/columns/concat.js";
import { slice } from "../../io/columns/slice.js";
import { type BytesVector, type DictionaryVector, isValid, type Vector } from "../../io/columns/vector.js";
import { viewOf } from "../../io/columns/bytes.js";
import { BytesInterner } from "./aggregate/interner.js";

/** A dictionary pays where its entries are used this often. */
const LEAST_ROWS_PER_ENTRY = 3;
/** Strings that have hardly repeated after this many rows are taken to be all different. */
const TRIAL_ROWS = 50_000;
const MOST_TRIAL_ENTRIES = 0.95 * TRIAL_ROWS;

/**
 * The vectors in buffers of their own, where strings that repeat, at any depth, are codes into one shared dictionary.
 */
export function withSharedDictionary(vectors: readonly Vector[]): Vector[] {
  const [first] = vectors;
  if (first.layout === "bytes" || first.layout === "dictionary") {
    const coded = encode((vectors as readonly (BytesVector | DictionaryVector)[]).map(asRanges));
    if (coded) return coded;
  }
  const owned = vectors.map((vector) => concat(vector.type, [slice(vector, 0, vector.length)]));
  if (owned.every((vector) => vector.layout === "list")) {
    const children = withSharedDictionary(owned.map((list) => list.child));
    return owned.map((list, i) => ({ ...list, child: children[i] }));
  }
  if (owned.every((vector) => vector.layout === "struct")) {
    const fields = owned[0].children.map((_, field) =>
      withSharedDictionary(owned.map(({ children }) => children[field])),
    );
    return owned.map((struct, i) => ({ ...struct, children: fields.map((field) => field[i]) }));
  }
  return owned;
}

function encode(vectors: readonly BytesVector[]): DictionaryVector[] | undefined {
  const { type } = vectors[0];
  const interner = new BytesInterner(type);
  const total = vectors.reduce((sum, vector) => sum + vector.length, 0);
  const allCodes: Int32Array[] = [];
  let rows = 0;
  for (const vector of vectors) {
    allCodes.push(codesOf(vector, interner));
    rows += vector.length;
    const seemsUnique = rows >= TRIAL_ROWS && interner.size > (rows / TRIAL_ROWS) * MOST_TRIAL_ENTRIES;
    if (seemsUnique || interner.size * LEAST_ROWS_PER_ENTRY > total) return undefined;
  }
  if (interner.size === 0) return undefined;
  const dictionary = concat(type, [interner.takeValues()]) as BytesVector;
  return vectors.map(({ length, validity }, i) => ({
    layout: "dictionary",
    type,
    length,
    validity: validity && Uint8Array.from(validity),
    codes: allCodes[i],
    dictionary,
  }));
}

function codesOf(vector: BytesVector, interner: BytesInterner): Int32Array {
  const { length, starts, ends } = vector;
  const view = viewOf(vector.bytes);
  const codes = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    if (isValid(vector, row)) codes[row] = interner.idOf(view, starts[row], ends[row]) - 1;
  }
  return codes;
}
