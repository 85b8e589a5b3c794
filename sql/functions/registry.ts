import * as catalog from "./catalog.js";
import type { FunctionDefinition } from "./definition.js";
import * as internalCatalog from "./internal-catalog.js";

export interface RegisteredFunction {
  /** The name that resolved plans use, whichever alias the query did. */
  readonly name: string;
  readonly definition: FunctionDefinition;
}

type Catalog = Readonly<Record<string, FunctionDefinition>>;

function indexByName(definitions: Catalog): Map<string, RegisteredFunction> {
  const byName = new Map<string, RegisteredFunction>();
  for (const [name, definition] of Object.entries(definitions)) {
    const aliases = definition.aliases ?? [];
    if (aliases.includes(name)) continue;
    for (const key of [name, ...aliases]) byName.set(key.toLowerCase(), { name, definition });
  }
  return byName;
}

const PUBLIC = indexByName(catalog);
const INTERNAL = indexByName(internalCatalog);

/**
 * Adds public functions that need more than `sql` may import. Each thread must do so before it resolves or runs them.
 */
export function registerFunctions(definitions: Catalog): void {
  for (const [key, registered] of indexByName(definitions)) PUBLIC.set(key, registered);
}

export function findRegistered(name: string): RegisteredFunction | undefined {
  const key = name.toLowerCase();
  return PUBLIC.get(key) ?? INTERNAL.get(key);
}

/** Finds a function by its name or an alias, in any case. */
export function findFunction(name: string): FunctionDefinition | undefined {
  return findRegistered(name)?.definition;
}

/** The names and aliases of the public functions, in order. */
export function functionNames(): string[] {
  return [...PUBLIC.keys()].sort();
}
