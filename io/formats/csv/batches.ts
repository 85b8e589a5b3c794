import { countLineEnds } from "../../text/ascii.js";
import { type TextWindow, windowsOf } from "../../text/window.js";
import { onInvalidBytes } from "../records/head.js";
import { batchRowsFor } from "../records/schema.js";
import { afterLines, type CsvSplit } from "./layout.js";
import { paddingNote, trailingPadding } from "./padding.js";
import { CsvTokenizer } from "./tokenizer.js";

export interface TokenizedBatch {
  readonly records: CsvTokenizer;
  readonly window: TextWindow;
}

/** A split's records, batch by batch, with the cells of some of its `width` columns. */
export async function* tokenizedBatches(
  split: CsvSplit,
  width: number,
  columns: readonly number[],
  warn?: (message: string) => void,
): AsyncGenerator<TokenizedBatch> {
  const { dialect, stream } = split;
  const mostRows = stream === undefined ? split.bytes + 1 : Number.POSITIVE_INFINITY;
  const records = new CsvTokenizer(dialect, width, columns, Math.min(batchRowsFor(columns.length), mostRows));
  let linesToSkip = stream?.skipLines ?? 0;
  for await (const window of windowsOf(split, { invalid: onInvalidBytes(split) })) {
    const { bytes, isLast } = window;
    let at = afterLines(window, 0, linesToSkip);
    linesToSkip -= countLineEnds(bytes, 0, at);
    // Padding is held back until more rows show that it was not the end.
    const padding = stream?.dropsPadding ? trailingPadding(bytes, at, window.end, dialect.separator) : undefined;
    const end = padding?.hasRows ? padding.start : window.end;
    if (isLast && padding?.hasRows && !stream?.wasSeenWhole) warn?.(paddingNote(split.path));
    for (;;) {
      at = records.tokenize({ bytes, end, isLast }, at);
      if (records.length === 0) break;
      yield { records, window };
    }
    window.consumed = at;
  }
}
