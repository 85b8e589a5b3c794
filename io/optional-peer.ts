import { SparkError } from "../errors.js";

const NOT_FOUND = new Set(["ERR_MODULE_NOT_FOUND", "MODULE_NOT_FOUND"]);

/**
 * Loads packages that users install only if they need them. `purpose` starts a sentence, as in "Reading Excel files",
 * and `load` imports them by literal names, so that the compiler knows their types.
 */
export async function loadPeer<Module>(
  purpose: string,
  packages: readonly string[],
  load: () => Promise<Module>,
): Promise<Module> {
  try {
    return await load();
  } catch (cause) {
    if (!NOT_FOUND.has((cause as NodeJS.ErrnoException).code ?? "")) throw cause;
    throw new SparkError(
      "MISSING_OPTIONAL_DEPENDENCY",
      `${purpose} needs a package that is not installed. Add it with: npm install ${packages.join(" ")}`,
      { cause },
    );
  }
}
