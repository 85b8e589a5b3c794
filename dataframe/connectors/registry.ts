import { SparkError } from "../../errors.js";
import { fileFormatNames } from "../../io/formats/registry.js";
import type { Connector } from "./connector.js";

/** A session's own data sources, by lower-case name. */
export type Registered = ReadonlyMap<string, Connector>;

/** The built-in formats that are not files. Each is loaded when a program first uses it. */
const STORES = new Map<string, () => Promise<Connector>>([
  ["jdbc", async () => (await import("./jdbc/connector.js")).jdbcConnector],
]);

/** With no format, the files' extension decides. */
export function isFileFormat(format: string | undefined): boolean {
  return format === undefined || fileFormatNames().includes(format.toLowerCase());
}

export function isBuiltIn(format: string): boolean {
  return isFileFormat(format) || STORES.has(format.toLowerCase());
}

/** The one place where a format's name is looked up, for reading and for writing. */
export async function connectorOf(
  format: string | undefined,
  files: Connector,
  registered: Registered,
): Promise<Connector> {
  if (format === undefined || isFileFormat(format)) return files;
  const found = registered.get(format.toLowerCase()) ?? (await STORES.get(format.toLowerCase())?.());
  if (found !== undefined) return found;
  const known = [...fileFormatNames(), ...STORES.keys(), ...registered.keys()].join(", ");
  throw new SparkError(
    "DATA_SOURCE_NOT_FOUND",
    `There is no format \`${format}\`. Use one of: ${known}. Or add yours with spark.dataSource.register.`,
  );
}
