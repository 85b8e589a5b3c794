import { Accumulator, type AccumulatorParam } from "./accumulator.js";
import { invalidArgument, requireCount, requirePartitions } from "./arguments.js";
import { Broadcast } from "./broadcast.js";
import type { Element } from "./element.js";
import { nextId } from "./ids.js";
import type { Backend } from "./lineage/backend.js";
import { parts } from "./lineage/node.js";
import { parseMaster } from "./master.js";
import { union } from "./operations/regrouping.js";
import { parallelize, range } from "./operations/sources.js";
import { textFile, wholeTextFiles } from "./operations/text-input.js";
import { RDD } from "./rdd.js";
import type { SchedulerListener } from "./scheduler/events.js";
import { LocalBackend } from "./scheduler/local-backend.js";
import { STAYS_ON_DRIVER } from "./serialization/parcel.js";

export interface SparkContextOptions {
  /** `local`, `local[n]` or `local[*]`, which is the default. */
  readonly master?: string | undefined;
  readonly appName?: string | undefined;
  /** It reads `spark.default.parallelism` and `spark.task.maxFailures`. */
  readonly conf?: Readonly<Record<string, string>> | undefined;
}

const DEFAULT_MAX_ATTEMPTS = 4;
const LOG_LEVELS = ["ALL", "DEBUG", "ERROR", "FATAL", "INFO", "OFF", "TRACE", "WARN"];

/** The entry point for RDDs. Its threads start at the first action, and never keep an idle program alive. */
export class SparkContext {
  readonly master: string;
  readonly appName: string;
  readonly defaultParallelism: number;
  /** Milliseconds since 1970. */
  readonly startTime: number = Date.now();
  /** @internal */
  readonly backend: Backend;
  /** @internal `spark.default.parallelism`, if it is set. Shuffles then use it instead of their inputs' size. */
  readonly shuffleParallelism: number | undefined;
  /** @internal They hear of every job, stage and task. */
  readonly listeners = new Set<SchedulerListener>();
  readonly #unusedBroadcasts = new FinalizationRegistry<number>((id) => this.backend.releaseBroadcast(id));
  #stopped: Promise<void> | undefined;

  constructor(master?: string | SparkContextOptions, appName?: string) {
    const options = typeof master === "object" ? master : { master, appName };
    const setting = (name: string): number | undefined => {
      const text = options.conf?.[name];
      return text === undefined ? undefined : requireCount(name, "a value", Number(text), 1);
    };
    this.master = options.master ?? "local[*]";
    this.appName = options.appName ?? "flintframe";
    const { threads, maxAttempts } = parseMaster(this.master);
    this.shuffleParallelism = setting("spark.default.parallelism");
    this.defaultParallelism = this.shuffleParallelism ?? threads;
    this.backend = new LocalBackend({
      threads,
      maxAttempts: maxAttempts ?? setting("spark.task.maxFailures") ?? DEFAULT_MAX_ATTEMPTS,
      conf: options.conf ?? {},
      report: (event) => {
        for (const listener of this.listeners) listener(event);
      },
    });
  }

  get defaultMinPartitions(): number {
    return Math.min(this.defaultParallelism, 2);
  }

  /** @internal */
  get isStopped(): boolean {
    return this.#stopped !== undefined;
  }

  /** @internal */
  get [STAYS_ON_DRIVER](): string {
    return "Only the driver can make RDDs and run jobs.";
  }

  /** An RDD of the elements, cut into `numSlices` runs. */
  parallelize<T extends Element>(data: Iterable<T>, numSlices: number = this.defaultParallelism): RDD<T> {
    return new RDD(this, parallelize(data, requirePartitions("parallelize", numSlices)));
  }

  /** The numbers from `start` up to but without `end`. With one argument, from 0 up to it. */
  range(start: number, end?: number, step = 1, numSlices: number = this.defaultParallelism): RDD<number> {
    const [from, to] = end === undefined ? [0, start] : [start, end];
    return new RDD(this, range(from, to, step, requirePartitions("range", numSlices)));
  }

  /** The lines of files, folders and globs, given as a list or joined by commas. Compressed files are read too. */
  textFile(path: string | readonly string[], minPartitions: number = this.defaultMinPartitions): RDD<string> {
    return new RDD(this, textFile(path, requirePartitions("textFile", minPartitions), this.defaultParallelism));
  }

  /** A `[path, text]` pair for each file. */
  wholeTextFiles(
    path: string | readonly string[],
    minPartitions: number = this.defaultMinPartitions,
  ): RDD<[string, string]> {
    return new RDD(
      this,
      wholeTextFiles(path, requirePartitions("wholeTextFiles", minPartitions), this.defaultParallelism),
    );
  }

  emptyRDD<T = never>(): RDD<T> {
    return new RDD(this, parts("emptyRDD", []));
  }

  union<T>(rdds: readonly RDD<T>[]): RDD<T> {
    return new RDD(this, union(rdds.map((rdd) => RDD.nodeOf(rdd, this, "union"))));
  }

  /** Shares a read-only value with every task. Views on SharedArrayBuffers are shared, and all else is copied once. */
  broadcast<T>(value: T): Broadcast<T> {
    const broadcast = new Broadcast(nextId(), { value }, releaserOf(this.backend));
    this.#unusedBroadcasts.register(broadcast, broadcast.id);
    return broadcast;
  }

  /** A total that tasks add to. Anything but a number or a bigint needs `param`. */
  accumulator(initial: number): Accumulator<number>;
  accumulator(initial: bigint): Accumulator<bigint>;
  accumulator<T>(initial: T, param: AccumulatorParam<T>): Accumulator<T>;
  accumulator<T>(initial: T, param?: AccumulatorParam<T>): Accumulator<T> {
    if (!param && typeof initial !== "number" && typeof initial !== "bigint") {
      throw invalidArgument("accumulator", "a number, or { zero, addInPlace } as its second argument", initial);
    }
    return new Accumulator(nextId(), initial, param, false);
  }

  /** Accepted so that Spark programs run unchanged. The engine writes no log. */
  setLogLevel(level: string): void {
    if (!LOG_LEVELS.includes(level.toUpperCase())) {
      throw invalidArgument("setLogLevel", `one of ${LOG_LEVELS.join(", ")}`, level);
    }
  }

  cancelAllJobs(): void {
    this.backend.cancelAll();
  }

  /** Cancels running jobs and ends the threads. */
  stop(): Promise<void> {
    this.#stopped ??= this.backend.stop();
    return this.#stopped;
  }
}

/** Made outside `broadcast`, so that it does not keep the value alive. */
function releaserOf(backend: Backend): (id: number) => void {
  return (id) => backend.releaseBroadcast(id);
}
