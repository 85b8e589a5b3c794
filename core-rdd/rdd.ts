import { invalidArgument } from "./arguments.js";
import { nextId } from "./ids.js";
import type { ActionOptions } from "./lineage/backend.js";
import { type Lineage, narrow } from "./lineage/node.js";
import { coalesce } from "./operations/regrouping.js";
import type { SparkContext } from "./spark-context.js";
import { StorageLevel } from "./storage-level.js";

export class RDD<T> {
  /** @internal */
  readonly node: Lineage;
  readonly context: SparkContext;

  /** @internal */
  constructor(context: SparkContext, node: Lineage) {
    this.context = context;
    this.node = node;
  }

  /** @internal */
  static nodeOf(rdd: unknown, context: SparkContext, operation: string): Lineage {
    if (rdd instanceof RDD && rdd.context === context) return rdd.node;
    throw invalidArgument(operation, "an RDD of the same SparkContext", rdd);
  }

  map<U>(f: (element: T) => U): RDD<U> {
    return new RDD(this.context, narrow("map", [this.node], { kind: "map", f }));
  }

  coalesce(numPartitions: number): RDD<T> {
    return new RDD(this.context, coalesce(this.node, numPartitions));
  }

  cache(): this {
    this.node.cache ??= { id: nextId(), level: StorageLevel.MEMORY_ONLY };
    return this;
  }

  async unpersist(): Promise<this> {
    if (this.node.cache) this.context.backend.releaseCache(this.node.cache);
    this.node.cache = undefined;
    return this;
  }

  getNumPartitions(options: ActionOptions = {}): Promise<number> {
    return this.context.backend.countPartitions(this.node, options);
  }
}
