import { encodeUtf8 } from "../../columns/utf8.js";
import { countLineEnds, matchesAt } from "../../text/ascii.js";
import { type TextWindow, windowsOf } from "../../text/window.js";
import type { Options } from "../format.js";
import type { Cells } from "../records/cells.js";
import { onInvalidBytes } from "../records/head.js";
import { textOption } from "../records/options.js";
import { batchRowsFor } from "../records/schema.js";
import { afterLines, type CsvSplit } from "./layout.js";
import { trailingPadding } from "./padding.js";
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
    for (;;) {
      at = records.tokenize({ bytes, end, isLast }, at);
      if (records.length === 0) break;
      yield { records, window };
    }
    window.consumed = at;
  }
}

/** Gives a column's cells, in which the text of the option `nullValue` is null. */
export function cellSource(options: Options): (records: CsvTokenizer, column: number) => Cells {
  const nullText = encodeUtf8(textOption(options, "nullValue") ?? "");
  return (records, column) => {
    const cells = records.cells(column);
    const { bytes, starts, ends, length } = cells;
    for (let row = 0; nullText.length > 0 && row < length; row++) {
      const isNull = ends[row] - starts[row] === nullText.length && matchesAt(bytes, starts[row], nullText);
      if (isNull) starts[row] = ends[row] = 0;
    }
    return cells;
  };
}
