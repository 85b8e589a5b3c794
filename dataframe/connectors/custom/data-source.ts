// The public way to read and write a store of one's own.
import type { RecordBatch, Table } from "apache-arrow";
import type { StructType } from "../../api/types.js";
import type { Row } from "../../typing/path.js";

type Awaitable<Result> = Result | Promise<Result>;

/** As text, under keys in lower case. The argument of `load` or `save` is `path`. */
type DataSourceOptions = Readonly<Record<string, string | undefined>>;

/** An object, an array with a value for each column of the schema, or Arrow data whose columns are found by name. */
type DataSourceItem = object | readonly unknown[] | RecordBatch | Table;

/** A format of your own, for `spark.dataSource.register`. These methods run on the driver. */
export interface DataSource<Partition = unknown, Message = unknown> {
  /** What `format(…)` and `USING` call it. */
  readonly name: string;
  /** It is not called if the user gives a schema. */
  schema?(options: DataSourceOptions): Awaitable<string | StructType>;
  /** Called for each scan. Without it, the source cannot be read. */
  reader?(scan: DataSourceScan): Awaitable<DataSourceReader<Partition>>;
  /** Called for each write. Without it, the source cannot be written. */
  writer?(write: DataSourceWrite): Awaitable<DataSourceWriter<Message>>;
}

export interface DataSourceScan {
  readonly options: DataSourceOptions;
  readonly schema: StructType;
  /** The columns that the query needs. A reader may leave the others out. */
  readonly columns: readonly string[];
  /** A reader may drop rows that fail any of these, and need not: every row that it gives is tested again. */
  readonly filters: readonly DataSourceFilter[];
}

/** A condition on one column, with values as `collect()` gives them. Ignore a `test` that you do not know. */
export type DataSourceFilter =
  | { readonly column: string; readonly test: "=" | "!=" | "<" | "<=" | ">" | ">="; readonly value: unknown }
  | { readonly column: string; readonly test: "in"; readonly values: readonly unknown[] }
  | { readonly column: string; readonly test: "isNull" | "isNotNull" };

export interface DataSourceReader<Partition = unknown> {
  /** Runs on the driver, and gives one value for each task. Without it there is one task, which gets `undefined`. */
  partitions?(): Awaitable<readonly Partition[]>;
  /** Runs on an executor, and again if it throws. */
  read(partition: Partition): Awaitable<Iterable<DataSourceItem> | AsyncIterable<DataSourceItem>>;
}

export interface DataSourceWrite {
  readonly options: DataSourceOptions;
  readonly schema: StructType;
  /** Whether the rows replace those that are there, or are added to them. */
  readonly overwrite: boolean;
}

export interface DataSourceWriter<Message = unknown> {
  /** Runs on an executor for each partition, and again if it throws. Its result must be plain data. */
  write(rows: AsyncIterable<Row>, task: { readonly partition: number; readonly attempt: number }): Awaitable<Message>;
  /** Runs on the driver once every partition is written, with the result of each one's successful attempt. */
  commit?(messages: Message[]): unknown;
  /** Runs on the driver if the query, a task or `commit` fails. */
  abort?(): unknown;
}
