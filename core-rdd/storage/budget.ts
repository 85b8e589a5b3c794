import { totalmem } from "node:os";
import { SparkError } from "../../errors.js";
import { parseBytes } from "../../io/fs/byte-size.js";

/** `flintframe.memory`, shared out. All are bytes. */
export interface Budget {
  readonly total: number;
  /** For the operators of one task. */
  readonly task: number;
  /** For the cached partitions of one executor. */
  readonly cache: number;
  /** For all the shuffle output that stays in memory. */
  readonly shuffle: number;
  /** The most that one job may bring to the driver. */
  readonly result: number;
}

type Conf = Readonly<Record<string, string | undefined>>;

/** The rest of the machine is for garbage, the user's own data and the file cache. */
const SHARE_OF_MACHINE = 0.5;
const SHARES = { tasks: 0.4, caches: 0.4, shuffles: 0.2 };
/** A result is the user's own data, so a small budget does not forbid a modest one. */
const LEAST_RESULT_LIMIT = 256 * 2 ** 20;

export function budgetOf(conf: Conf, threads: number): Budget {
  const total = sizeSetting(conf, "flintframe.memory", 1) ?? Math.floor(machineBytes() * SHARE_OF_MACHINE);
  const result = sizeSetting(conf, "spark.driver.maxResultSize", 0) ?? Math.max(total / 2, LEAST_RESULT_LIMIT);
  return {
    total,
    task: Math.ceil((total * SHARES.tasks) / threads),
    cache: Math.ceil((total * SHARES.caches) / threads),
    shuffle: Math.ceil(total * SHARES.shuffles),
    result: result === 0 ? Infinity : result,
  };
}

function machineBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
}

function sizeSetting(conf: Conf, key: string, least: number): number | undefined {
  if (conf[key] === undefined) return undefined;
  const bytes = parseBytes(String(conf[key]).trim());
  if (bytes !== undefined && bytes >= least) return bytes;
  throw new SparkError(
    "INVALID_CONF_VALUE.TYPE_MISMATCH",
    `The setting ${key} cannot be '${conf[key]}'. It takes a size such as 512m or 4g.`,
  );
}
