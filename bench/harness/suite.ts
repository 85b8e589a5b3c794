export type Cell = string | number | boolean | null;

/** A query's rows, in order. */
export type Answer = readonly (readonly Cell[])[];

/** A set of queries, the data that they read and the engines that answer them. */
export interface Suite {
  readonly name: string;
  readonly title: string;
  readonly queries: readonly string[];
  /** Every other engine's answers must equal the first one's. */
  readonly engines: readonly Engine[];
  /** The pairs of engines whose times are divided, by name. */
  readonly ratios: readonly (readonly [numerator: string, denominator: string])[];
  /** Makes the data under `dataFolder` unless it is there, and gives the folder that holds it. */
  prepare(dataFolder: string, scale: number): string;
}

export interface Engine {
  readonly name: string;
  /** The program and its arguments. It follows protocol.ts, so it may be in any language. */
  readonly command: readonly [string, ...string[]];
}

/** What is the same for every engine of a suite. */
export interface Setup {
  readonly folder: string;
  readonly scale: number;
  readonly threads: number;
  /** Settings for flintframe sessions. Other engines ignore them. */
  readonly conf: Readonly<Record<string, string>>;
}

/** An engine with its tables registered or loaded. Only `run` is timed. */
export interface Connection {
  /** Plans and runs the query afresh, and brings all of its rows into JavaScript. */
  run(query: string): Promise<Answer>;
  close(): Promise<void>;
}

export type Connect = (setup: Setup) => Promise<Connection>;
