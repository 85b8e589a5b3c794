import { type LineSplit, planLineSplits, readLines, readWholeText } from "../../io/text/lines.js";
import type { TextFile } from "../../io/text/source.js";
import type { Lineage } from "../lineage/node.js";
import { type Chunks, chunkStep, gather, type TaskContext } from "../lineage/step.js";
import { evenSplits, type FileInput, fromFiles, wholeFiles } from "./splits.js";

export function textFile(input: FileInput): Lineage {
  const plan = evenSplits((files, splitBytes) => planLineSplits(files, { splitBytes }));
  return fromFiles("textFile", input, plan, chunkStep(import.meta.url, readSplits, undefined));
}

export async function* readSplits(_: undefined, [input]: Chunks<LineSplit>[], context: TaskContext): Chunks<string> {
  for await (const [split] of input) {
    for await (const lines of readLines(split)) {
      context.checkCancelled();
      yield lines;
    }
  }
}

export function wholeTextFiles(input: FileInput): Lineage {
  return fromFiles("wholeTextFiles", input, wholeFiles, chunkStep(import.meta.url, readTexts, undefined));
}

export async function* readTexts(_: undefined, [input]: Chunks<TextFile>[], context: TaskContext): Chunks {
  for (const file of await gather(input)) {
    context.checkCancelled();
    yield [[file.path, await readWholeText(file)]];
  }
}
