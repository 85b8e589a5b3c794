import { SparkError } from "../../../errors.js";
import type { Options } from "../format.js";

export function flagOption(options: Options, name: string, otherwise: boolean): boolean {
  const text = options[name.toLowerCase()]?.toLowerCase() ?? String(otherwise);
  if (text === "true" || text === "false") return text === "true";
  throw new SparkError("INVALID_OPTION_VALUE", `${name} must be true or false, not \`${text}\`.`);
}
