export type Cell = string | number | boolean | null;

/** A query's rows, in order. */
export type Answer = readonly (readonly Cell[])[];

export type Ratio = readonly [numerator: string, denominator: string];

/** A set of queries, the data that they read and the engines that answer them. */
export interface Suite {
  readonly name: string;
  readonly title: string;
  readonly queries: readonly string[];
  /** Engines that read the same data must give the same answers. */
  readonly engines: readonly Engine[];
  /** The pairs of engines whose times are divided, by name. */
  readonly ratios: readonly Ratio[];
  /** Makes the data under `dataFolder` unless it is there, and gives the folder that holds it. */
  prepare(dataFolder: string, scale: number): Promise<string>;
}

export interface Engine {
  readonly name: string;
  /** With "pyspark", `args` go to a Python that has that package. Either program follows protocol.ts. */
  readonly runtime: "node" | "pyspark";
  readonly args: readonly string[];
  /** Timed runs of each query unless --runs says otherwise. */
  readonly runs?: number;
  /** In place of --threads. */
  readonly threads?: number;
  /** Reads the data of a scale that is this many times smaller. */
  readonly scaleDivisor?: number;
  /** On top of --conf. */
  readonly conf?: Readonly<Record<string, string>>;
}

export interface Setup {
  readonly folder: string;
  readonly scale: number;
  readonly threads: number;
  /** Settings for flintframe sessions. Other engines ignore them. */
  readonly conf: Readonly<Record<string, string>>;
}

/** A whole result that stays in the engine's own form. Neither method is timed. */
export interface Held {
  checksum(): Promise<Answer>;
  release?(): Promise<void>;
}

export interface Usage {
  /** So far, summed over all threads. */
  readonly cpuMs: number;
  readonly peakBytes: number;
}

/** An engine with its tables registered or loaded. Only `run` is timed. */
export interface Connection {
  /** Plans and runs the query afresh, and brings all of its rows into JavaScript or holds them. */
  run(query: string): Promise<Answer | Held>;
  /** For an engine that works in other processes than the one that times it. */
  usage?(): Usage;
  close?(): Promise<void>;
}

export type Connect = (setup: Setup) => Promise<Connection>;
