import { unsupported } from "../../errors.js";
import { checkText, isPlainObject } from "../api/arguments.js";
import { type SettingValue, settingText } from "./runtime-config.js";
import type { SparkSession } from "./spark-session.js";

type Open = (settings: ReadonlyMap<string, string>) => SparkSession;

/** Gathers settings for a session: `SparkSession.builder.appName("sales").getOrCreate()`. */
export class SessionBuilder {
  readonly #settings = new Map<string, string>();
  readonly #open: Open;

  /** @internal */
  constructor(open: Open) {
    this.#open = open;
  }

  appName(name: string): this {
    return this.config("spark.app.name", checkText("The application's name", name));
  }

  /** `local`, `local[4]` or `local[*]`: how many threads run tasks. */
  master(master: string): this {
    return this.config("spark.master", checkText("The master", master));
  }

  /** Running on a Spark cluster is not built, so `getOrCreate` refuses this. */
  remote(url: string): this {
    return this.config("spark.remote", checkText("The cluster's address", url));
  }

  config(key: string, value: SettingValue): this;
  config(settings: Readonly<Record<string, SettingValue>>): this;
  config(first: string | Readonly<Record<string, SettingValue>>, value?: SettingValue): this {
    const entries = isPlainObject(first) ? Object.entries(first) : [[first, value]];
    for (const [key, given] of entries as [string, SettingValue][]) this.#settings.set(key, settingText(key, given));
    return this;
  }

  /** The running session with these settings applied to it, or else a new one. */
  getOrCreate(): SparkSession {
    // Running here instead would read and write this machine's files in the place of the cluster's.
    if (this.#settings.has("spark.remote") || (process.env.SPARK_REMOTE && !this.#settings.has("spark.master"))) {
      throw unsupported("Running on a Spark cluster, as `remote(…)` or SPARK_REMOTE asks,");
    }
    return this.#open(this.#settings);
  }
}
