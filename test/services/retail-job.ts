import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect } from "vitest";
import { retailSample } from "../../examples/rdd/samples.js";
import { namesIn, put } from "../stores/behaviour.js";

/** The example prints the same with its paths in a store as it does on the local disk. */
export async function expectRetailJobToRun(folder: string, variables: Record<string, string> = {}) {
  for (const [name, text] of Object.entries(retailSample())) await put(`${folder}/in/${name}`, text);
  const printed = async (...paths: string[]) => {
    const args = ["--import", "tsx", "examples/rdd/retail.ts", ...paths];
    return (await promisify(execFile)(process.execPath, args, { env: { ...process.env, ...variables } })).stdout;
  };
  const local = await printed();
  expect(local).toContain("Best customers");
  expect(await printed(`${folder}/in`, `${folder}/out`)).toBe(local);
  expect(await namesIn(`${folder}/out`)).toEqual(["_SUCCESS", "part-00000"]);
}
