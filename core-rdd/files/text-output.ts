import type { Backend } from "../lineage/backend.js";
import { type Lineage, narrow } from "../lineage/node.js";
import { type Chunks, chunkStep } from "../lineage/step.js";
import { type SaveOptions, saveParts } from "./saving.js";

export function saveAsTextFile(backend: Backend, node: Lineage, path: string, options: SaveOptions): Promise<void> {
  const contents = narrow("saveAsTextFile", [node], chunkStep(import.meta.url, writeLines, undefined));
  return saveParts(backend, contents, { ...options, path });
}

export async function* writeLines(_: undefined, [input]: Chunks[]): Chunks<string> {
  for await (const chunk of input) yield [linesOf(chunk)];
}

export function linesOf(elements: readonly unknown[]): string {
  return elements.length === 0 ? "" : `${elements.map(lineOf).join("\n")}\n`;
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
