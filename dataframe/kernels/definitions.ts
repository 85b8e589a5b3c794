import { internalError } from "../../errors.js";
import type { FunctionDefinition } from "../../sql/functions/definition.js";
import { findFunction } from "../../sql/functions/registry.js";
import "../functions/register.js";

/** The definition behind a resolved call. */
export function definitionOf<Kind extends FunctionDefinition["kind"]>(
  name: string,
  ...kinds: Kind[]
): Extract<FunctionDefinition, { kind: Kind }> {
  const definition = findFunction(name);
  if (!kinds.some((kind) => kind === definition?.kind))
    throw internalError(`No ${kinds.join(" or ")} function ${name}`);
  return definition as Extract<FunctionDefinition, { kind: Kind }>;
}
