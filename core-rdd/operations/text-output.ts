import { CODEC_EXTENSIONS, codecForWriting, compressed, type StreamCodecName } from "../../io/codecs/stream.js";
import { beginOutput, type Output, type StagedFile } from "../../io/fs/commit.js";
import { childPath } from "../../io/fs/path.js";
import { fileSystemOf } from "../../io/fs/resolve.js";
import { invalidArgument } from "../arguments.js";
import type { ActionOptions, Backend } from "../lineage/backend.js";
import { type Lineage, narrow } from "../lineage/node.js";
import { type Chunks, chunkStep, type TaskContext } from "../lineage/step.js";
import { collect } from "./collecting.js";

export interface SaveOptions extends ActionOptions {
  /** `gzip`, `deflate` or `zstd`, or the name of Hadoop's class for one of them. */
  readonly compression?: string | undefined;
}

interface Destination {
  readonly staging: string;
  readonly codec: StreamCodecName | undefined;
}

const WRITE_LENGTH = 256 * 1024;

export async function saveAsTextFile(
  backend: Backend,
  node: Lineage,
  path: string,
  options: SaveOptions,
): Promise<void> {
  if (typeof path !== "string" || path === "") throw invalidArgument("saveAsTextFile", "a path", path);
  const codec = codecForWriting(options.compression);
  const output = (await beginOutput(path, "error")) as Output;
  try {
    const step = chunkStep(import.meta.url, writeLines, { staging: output.staging, codec });
    await output.commit(
      await collect<StagedFile>(backend, narrow("saveAsTextFile", [node], step), { signal: options.signal }),
    );
  } catch (error) {
    await output.abort();
    throw error;
  }
}

export async function* writeLines(
  { staging, codec }: Destination,
  [input]: Chunks[],
  context: TaskContext,
): Chunks<StagedFile> {
  const name = `part-${String(context.partition).padStart(5, "0")}${codec ? CODEC_EXTENSIONS[codec] : ""}`;
  const staged = childPath(staging, `${context.attempt}-${name}`);
  const file = await compressed(codec, await fileSystemOf(staged).create(staged));
  try {
    let text = "";
    for await (const chunk of input) {
      if (chunk.length > 0) text += `${chunk.map(lineOf).join("\n")}\n`;
      if (text.length < WRITE_LENGTH) continue;
      await file.write(Buffer.from(text));
      text = "";
    }
    if (text !== "") await file.write(Buffer.from(text));
  } finally {
    await file.close();
  }
  yield [{ staged, name }];
}

/** Arrays, and objects with no text of their own, are written as JSON, since `String` would lose their contents. */
function lineOf(element: unknown): string {
  if (typeof element !== "object" || element === null) return String(element);
  if (element instanceof Date) return String(element.toJSON());
  const { toString } = element as { toString?: () => string };
  if (toString && toString !== Object.prototype.toString && !Array.isArray(element)) return toString.call(element);
  return JSON.stringify(element, (_, value: unknown) => {
    if (value instanceof Map || value instanceof Set) return [...value];
    return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : value;
  });
}
