import { findSourceMap, type SourceMapping } from "node:module";
import { fileURLToPath } from "node:url";
import type { Failure } from "./failure.js";

const FRAME = /(file:\/\/\S+?):(\d+):(\d+)(?=\)?$)/gm;

/** An executor's stack points into compiled code, whose source maps (tsx's, for instance) only the driver has. */
export function inOriginalSource(failure: Failure): Failure {
  return {
    ...failure,
    stack: failure.stack?.replace(FRAME, originalPlace),
    cause: failure.cause && inOriginalSource(failure.cause),
  };
}

function originalPlace(place: string, url: string, line: string, column: string): string {
  try {
    const map = findSourceMap(url) ?? findSourceMap(fileURLToPath(url));
    const entry = map?.findEntry(Number(line) - 1, Number(column) - 1) as SourceMapping | undefined;
    if (entry?.originalSource === undefined) return place;
    return `${entry.originalSource}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  } catch {
    return place;
  }
}
