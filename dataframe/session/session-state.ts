import { SparkError } from "../../errors.js";
import { setStoreSetting } from "../../io/fs/store-settings.js";
import type { UserRoutine } from "../../sql/plan/unresolved-expr.js";
import type { Relation } from "../../sql/plan/unresolved-relation.js";
import type { Connector } from "../connectors/connector.js";
import type { Registered } from "../connectors/registry.js";
import type { Backend, Query } from "./backend.js";
import { CommandQueue, type RunningCommand } from "./command-queue.js";
import { Operations } from "./operations.js";
import { RuntimeConfig } from "./runtime-config.js";
import { Views } from "./views.js";

/** What a session's frames and commands share. */
export class SessionState {
  readonly operations = new Operations();
  readonly conf = new RuntimeConfig();
  readonly views: Views;
  readonly commands: CommandQueue;
  /** What the builder set. RESET goes back to it, and a new session starts from it. */
  readonly #initial: Map<string, string>;
  /** Replaced and never changed, so that a query keeps those that it started with. */
  #functions: ReadonlyMap<string, UserRoutine> = new Map();
  #dataSources: Registered = new Map();
  #stopped = false;

  /** A session shares its `sibling`'s global views, and its order of commands since they share tables. */
  constructor(
    readonly backend: Backend,
    sibling?: SessionState,
  ) {
    this.views = new Views(sibling?.views);
    this.commands = sibling?.commands ?? new CommandQueue();
    this.#initial = new Map(sibling && sibling.#initial);
    this.resetSettings();
    // These belong to the context, which all its sessions share.
    this.conf.onChange = (key, value): void => {
      if (key === "flintframe.memory") backend.context.backend.setMemory(value);
      if (!this.isStopped) setStoreSetting(backend.context, key, value);
    };
  }

  configure(settings: ReadonlyMap<string, string>): void {
    for (const [key, value] of settings) {
      this.#initial.set(key, value);
      this.conf.set(key, value);
    }
  }

  /** Without a key, every setting. */
  resetSettings(only?: string): void {
    for (const key of only === undefined ? [...Object.keys(this.conf.getAll), ...this.#initial.keys()] : [only]) {
      const initial = this.#initial.get(key);
      if (initial === undefined) this.conf.unset(key);
      else this.conf.set(key, initial);
    }
  }

  get isStopped(): boolean {
    return this.#stopped || this.backend.context.isStopped;
  }

  registerFunction(name: string, udf: UserRoutine): void {
    this.#functions = new Map(this.#functions).set(name.toLowerCase(), udf);
  }

  hasFunction(name: string): boolean {
    return this.#functions.has(name.toLowerCase());
  }

  registerDataSource(name: string, connector: Connector): void {
    this.#dataSources = new Map(this.#dataSources).set(name.toLowerCase(), connector);
  }

  /** The relation with the session's settings and functions of this moment. */
  query(relation: Relation, signal?: AbortSignal): Query {
    if (this.isStopped) {
      throw new SparkError(
        "NO_ACTIVE_SESSION",
        "This session has been stopped. Start another with SparkSession.builder.getOrCreate().",
      );
    }
    return {
      relation,
      settings: this.conf.forQuery(),
      functions: this.#functions,
      dataSources: this.#dataSources,
      database: this.views.database,
      operation: this.operations.create(),
      signal,
    };
  }

  /** The query of an action, once the commands before it are done. `own` is the command that made the frame. */
  async startAction(relation: Relation, signal?: AbortSignal, own?: RunningCommand): Promise<Query> {
    const query = this.query(relation, signal);
    await this.commands.settle(own);
    if (signal?.aborted)
      throw new SparkError("SPARK_JOB_CANCELLED", "The action was cancelled.", { cause: signal.reason });
    return query;
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    try {
      await this.commands.settle();
    } finally {
      await this.backend.stop();
    }
  }
}
