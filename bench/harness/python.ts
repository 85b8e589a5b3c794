import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { BenchError } from "./bench-error.js";

const WINDOWS = process.platform === "win32";

function run(program: string, args: readonly string[], advice: string): void {
  const { status } = spawnSync(program, args, { stdio: "inherit" });
  if (status !== 0) throw new BenchError(`\`${[program, ...args].join(" ")}\` failed. ${advice}`);
}

function findPython(tool: string): string {
  const isPython3 = (program: string): boolean => spawnSync(program, ["-c", "import venv"]).status === 0;
  const python = ["python3", "python"].find(isPython3);
  if (python !== undefined) return python;
  throw new BenchError(
    `This suite makes its data with ${tool}, a Python package, but python3 is not on the PATH. ` +
      "Install Python 3, or run a suite that does not need it: npm run bench -- paths",
  );
}

export function hasPySpark(python: string): boolean {
  const probe = "import importlib.util, sys; sys.exit(importlib.util.find_spec('pyspark') is None)";
  return spawnSync(python, ["-c", probe]).status === 0;
}

/** Runs a command-line tool from PyPI. On first use it is installed in a virtual environment under `dataFolder`. */
export function runPythonTool(dataFolder: string, tool: string, version: string, args: readonly string[]): void {
  const environment = join(dataFolder, `${tool}-${version}`);
  const program = (name: string): string => join(environment, WINDOWS ? `Scripts/${name}.exe` : `bin/${name}`);
  if (!existsSync(program(tool))) {
    const python = findPython(tool);
    console.log(`  installing ${tool} ${version} in ${environment}`);
    run(python, ["-m", "venv", environment], "On Debian and Ubuntu, install the package python3-venv.");
    const install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", `${tool}==${version}`];
    run(program("python"), install, "Check that pip can reach PyPI.");
  }
  run(program(tool), args, `Check the free disk space, or delete ${environment} to install it again.`);
}
