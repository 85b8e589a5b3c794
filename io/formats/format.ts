import type { StructType } from "../../sql/types/data-type.js";
import type { TableStatistics } from "../../sql/types/statistics.js";
import type { Value, ValueSettings } from "../../sql/types/value.js";
import type { Batch } from "../columns/vector.js";
import type { FileStatus, WritableFile } from "../fs/file-system.js";

/** A user's options, with keys in lower case. */
export type Options = Readonly<Record<string, string>>;

/** A way of storing a table in files. `open` runs on the driver, and the rest wherever a task does. */
export interface FileFormat<Part extends Split = Split> {
  open(files: readonly FileStatus[], request: OpenRequest): Promise<FileTable<Part>>;
  /** One piece of the work that `open` hands out through `request.survey`. */
  survey?(input: unknown): Promise<unknown>;
  /** The split's rows in order, in batches of at most `BATCH_ROWS`. */
  read(split: Part, request: ReadRequest): AsyncIterable<Batch>;
  /** Checks the schema and the options, so that a write is refused before anything is written. */
  prepareWrite(request: WriteRequest): FileWriter;
}

export interface OpenRequest {
  readonly options: Options;
  /** The user's own, in the place of inference. */
  readonly schema?: StructType | undefined;
  readonly settings: ValueSettings;
  /** The size that a split should have. */
  readonly splitBytes: number;
  /** Runs the format's `survey` on each input, in parallel where that pays. Inputs and results are plain data. */
  readonly survey: (inputs: readonly unknown[]) => Promise<unknown[]>;
  readonly warn: (message: string) => void;
}

export interface FileTable<Part extends Split = Split> {
  readonly schema: StructType;
  readonly statistics: TableStatistics;
  /** Whether a request's schema may lack fields of the structs in this one, with no change to the rest of the rows. */
  readonly readsNarrowTypes?: boolean;
  /** The pieces to read, in order, less those that cannot hold a row that passes `filters`. */
  splits(request: Pick<ReadRequest, "fields" | "filters"> & { readonly schema?: StructType }): Promise<Part[]>;
}

/** A piece of one file, as plain data with all that `read` needs beyond the request. */
export interface Split {
  readonly path: string;
  /** About how many bytes reading it takes, for packing small splits into one task. */
  readonly bytes: number;
}

export interface ReadRequest {
  readonly schema: StructType;
  /** The positions in the schema of the columns to give, in this order. With none, only the rows are counted. */
  readonly fields: readonly number[];
  /** A reader may drop rows that fail any of these, and need not: the engine tests the rows that it gets. */
  readonly filters: readonly ColumnFilter[];
  readonly options: Options;
  readonly settings: ValueSettings;
  /** The caller keeps nothing of a batch once it asks for the next, so the reader may write to its buffers again. */
  readonly lendsBatches?: boolean;
  /** Adds to the count of rows that PERMISSIVE turned into nulls, of which the driver warns once. */
  readonly countMalformed: (rows: number, firstPlace: string) => void;
  /** Has the driver warn of a guess that could not be made until the file was read. */
  readonly warn?: (message: string) => void;
}

/** A condition on one top-level column, with Spark's ordering. Values have the column's type and are not null. */
export type ColumnFilter =
  | { readonly field: number; readonly test: "=" | "!=" | "<" | "<=" | ">" | ">="; readonly value: Value }
  | { readonly field: number; readonly test: "in"; readonly values: readonly Value[] }
  | { readonly field: number; readonly test: "among"; readonly keys: KeySet }
  | { readonly field: number; readonly test: "isNull" | "isNotNull" };

/** A set of 32-bit integers, as a bit for each of the `size` values from `min`. It filters integers and dates. */
export interface KeySet {
  readonly min: number;
  readonly size: number;
  readonly bits: Uint8Array;
}

export interface WriteRequest {
  readonly schema: StructType;
  readonly options: Options;
  readonly settings: ValueSettings;
  /** For a single file, which the driver writes. */
  readonly warn?: (message: string) => void;
}

export interface FileWriter {
  /** The end of a part file's name: `.snappy.parquet`. */
  readonly extension: string;
  start(file: WritableFile): Promise<BatchWriter>;
}

export interface BatchWriter {
  write(batch: Batch): Promise<void>;
  /** Ends the file and closes it. With no batches, the file still records its columns where the format can. */
  close(): Promise<void>;
}
