import { appendFileSync } from "node:fs";

const LINES_PER_WRITE = 50_000;

export type Random = (limit: number) => number;

/** Whole numbers below a limit from a seeded xorshift generator, so that every machine gets the same data. */
export function seededRandom(seed: number): Random {
  let state = seed;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}

export function writeLines(path: string, count: number, lineOf: (index: number) => string): void {
  for (let start = 0; start < count; start += LINES_PER_WRITE) {
    const length = Math.min(LINES_PER_WRITE, count - start);
    appendFileSync(path, Array.from({ length }, (_, offset) => `${lineOf(start + offset)}\n`).join(""));
  }
}
