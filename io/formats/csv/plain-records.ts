import { Kernel } from "../../codecs/block-kernel.js";
import { CR } from "../../text/ascii.js";
import { type Dialect, NONE } from "./dialect.js";
import { type RecordTable, recordTable } from "./table.js";

interface RecordFunctions {
  readonly stop: { readonly value: number };
  takeRecords(...numbers: number[]): number;
}

export type RecordKernel = Kernel<RecordFunctions>;

export function newRecordKernel(): RecordKernel {
  return new Kernel(new URL("plain-records.wasm", import.meta.url));
}

/** Only a very long record makes a window larger. */
const MOST_TEXT_BYTES = 2 * 1024 * 1024;
const TABLE_ADDRESS = MOST_TEXT_BYTES + 256;

/** Whether records are mostly plain, and the kernel can tell. In one column, a blank line would pass for a record. */
export function hasPlainRecords(dialect: Dialect, width: number): boolean {
  const { separator, quote, trimsLeading, trimsTrailing, spaced, hasSpareField } = dialect;
  const isOneByte = separator.length === 1 && separator.charCodeAt(0) < 0x80;
  return width > 1 && isOneByte && quote > CR && !trimsLeading && !trimsTrailing && !spaced && !hasSpareField;
}

/** Runs plain-records.wat for one tokenizer, whose table is in the kernel's memory so that both can fill it. */
export class PlainRecords {
  readonly table: RecordTable;
  private loaded: Uint8Array | undefined;

  /** Nothing else may use the kernel while the table is in use. */
  constructor(
    private readonly kernel: RecordKernel,
    private readonly dialect: Dialect,
    width: number,
    columns: readonly number[],
    capacity: number,
  ) {
    this.table = recordTable(width, columns, capacity, (length) => {
      kernel.reserve(TABLE_ADDRESS + length * 4);
      return kernel.ints.subarray(TABLE_ADDRESS / 4);
    });
  }

  /** Where the last run of records ended. */
  get stop(): number {
    return this.kernel.functions.stop.value;
  }

  /** Takes the plain records from `at` into the table from `row`, and gives the next row. */
  take(bytes: Uint8Array, at: number, end: number, row: number): number {
    if (bytes.length > MOST_TEXT_BYTES) return row;
    const { kernel, table } = this;
    if (bytes !== this.loaded) kernel.bytes.set(bytes);
    this.loaded = bytes;
    const { separator, quote, escape, comment } = this.dialect;
    return kernel.functions.takeRecords(
      at,
      end,
      row,
      table.starts.length,
      table.slots.length,
      separator.charCodeAt(0),
      quote,
      escape === NONE ? quote : escape,
      comment,
      table.slots.byteOffset,
      table.starts.byteOffset,
      table.ends.byteOffset,
      table.fieldCounts.byteOffset,
      table.cellStarts.byteOffset,
      table.cellEnds.byteOffset,
    );
  }
}
