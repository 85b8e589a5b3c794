import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SparkContext } from "flintframe";

export interface Workspace {
  readonly sc: SparkContext;
  /** The folder that holds the input files. */
  readonly input: string;
  /** A path for the job's output, where nothing is yet. */
  readonly output: string;
}

/**
 * Runs a job: npx tsx examples/rdd/NAME.ts [INPUT_FOLDER [OUTPUT]]
 * Without a folder it reads the sample's files. Without an output path, what it saves is removed afterwards.
 */
export async function run(
  sample: () => Record<string, string>,
  job: (workspace: Workspace) => Promise<void>,
): Promise<void> {
  const scratch = await mkdtemp(join(tmpdir(), "flintframe-example-"));
  const [input = scratch, output = join(scratch, "output")] = process.argv.slice(2);
  const sc = new SparkContext("local[*]");
  try {
    if (input === scratch) {
      for (const [name, text] of Object.entries(sample())) await writeFile(join(scratch, name), text);
    }
    await job({ sc, input, output });
  } finally {
    await sc.stop();
    await rm(scratch, { recursive: true, force: true });
  }
}
