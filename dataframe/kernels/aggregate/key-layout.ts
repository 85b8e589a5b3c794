import { layoutOf, wordsPerValue } from "../../../io/columns/layout.js";
import { type DataType, isFloating } from "../../../sql/types/data-type.js";

/** How many 32-bit words hold a key of this type, or 0 if no fixed number does. */
export function keyWidth(type: DataType): number {
  if (isFloating(type)) return 2;
  const layout = layoutOf(type);
  if (layout === "number" || layout === "bits") return 1;
  return layout === "words" && type.kind !== "interval" ? wordsPerValue(type) : 0;
}

export interface KeyPart {
  readonly type: DataType;
  readonly firstWord: number;
  /** The bit that is set for null. A part without one is held as an interner's id, which is 0 for null. */
  readonly nullFlag: { readonly word: number; readonly mask: number } | undefined;
}

/** A group's key as a fixed number of words, so that finding a group compares integers only. */
export interface KeyLayout {
  readonly width: number;
  readonly parts: readonly KeyPart[];
}

const FLAGS_PER_WORD = 30;

export function keyLayout(types: readonly DataType[]): KeyLayout {
  let width = 0;
  let flags = 0;
  let flagWord = 0;
  const parts = types.map((type): KeyPart => {
    const firstWord = width;
    width += keyWidth(type) || 1;
    if (keyWidth(type) === 0) return { type, firstWord, nullFlag: undefined };
    const bit = flags++ % FLAGS_PER_WORD;
    if (bit === 0) flagWord = width++;
    return { type, firstWord, nullFlag: { word: flagWord, mask: 1 << bit } };
  });
  return { width, parts };
}
