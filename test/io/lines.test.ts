import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expandPaths } from "../../io/fs/expand.js";
import { planLineSplits, readLines } from "../../io/text/lines.js";
import { readTable, saved, writeTable } from "./text-formats.js";

async function linesOf(path: string, splitBytes = 2 ** 27) {
  const chunks = [];
  for (const split of await planLineSplits(await expandPaths([path]), { splitBytes })) {
    for await (const lines of readLines(split)) chunks.push(lines);
  }
  return chunks.flat();
}

const textRows = async (path: string, options = {}, splitBytes?: number) =>
  (await readTable("text", path, options, { splitBytes })).rows.flat();

test("lines are the same wherever a split cuts", async () => {
  const text = fc.array(fc.constantFrom("a", "é", "🌲", "\u2028", "\n", "\r", "\r\n"), { maxLength: 20 });
  const property = fc.asyncProperty(text, fc.boolean(), fc.integer({ min: 1, max: 9 }), async (parts, marked, size) => {
    const expected = parts.join("").split(/\r\n|\r|\n/);
    if (expected.at(-1) === "") expected.pop();
    const path = saved("a.txt", (marked ? "\ufeff" : "") + parts.join(""));
    expect(await linesOf(path, size)).toEqual(expected);
    expect(await textRows(path, {}, size)).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test("characters, CRLF and long lines survive the ends of buffers", async () => {
  const lines = [...Array(100_000).fill("é🌲雪"), "x".repeat(2_500_000), "end"];
  const path = saved("a.txt", lines.join("\r\n"));
  expect((await linesOf(path, 2_000_000)).join()).toBe(lines.join());
  expect((await textRows(path)).length).toBe(lines.length);
});

const utf16 = Buffer.from("\ufeffé\r\n🌲\r\n", "utf16le");
const BZIP2 =
  "QlpoOTFBWSZTWQV7r9AAAAFAFAAQACAIACAAIZgZgWF3JFOFCQBXuv0AQlpoOTFBWSZTWV9rkC0AAAJAaIAQAAQAAJAAQAAgADDNAMGmwHF3JFOFCQX2uQLQ";

test.each([
  ["le.txt", utf16],
  ["be.txt", Buffer.from(utf16).swap16()],
  ["utf16.txt.GZ", gzipSync(utf16)],
  ["members.gz", Buffer.concat([gzipSync("é\n"), gzipSync("🌲\n")])],
  ["streams.bz2", Buffer.from(BZIP2, "base64")],
])("%s is decoded", async (name, bytes) => {
  expect(await linesOf(saved(name, bytes), 3)).toEqual(["é", "🌲"]);
});

test.each(["gzip", "deflate", "zstd"])("%s reads back, and is refused by name when damaged", async (compression) => {
  const lines = Array.from({ length: 60_000 }, (_, i) => `line ${(i * 7919) % 100_003}`);
  const rows = lines.map((line) => [line]);
  const path = await writeTable("text", "s STRING", rows, { compression });
  expect((await linesOf(path)).join()).toBe(lines.join());
  expect(await linesOf(await writeTable("text", "s STRING", [], { compression }))).toEqual([]);
  const name = `bad.${path.split(".").at(-1)}`;
  await expect(linesOf(saved(name, readFileSync(path).subarray(0, 9000)))).rejects.toThrow(`${name} is cut short`);
  await expect(linesOf(saved(name, "plain text, misnamed"))).rejects.toThrow(`${name} is cut short`);
});

test("a bzip2 file cut short is refused", async () => {
  await expect(linesOf(saved("a.bz2", Buffer.from(BZIP2, "base64").subarray(0, 30)))).rejects.toThrow("cut short");
});

test("the text format takes its options", async () => {
  const path = saved("a.txt", "a\nb||c||");
  expect(await textRows(path, { lineSep: "||" }, 2)).toEqual(["a\nb", "c"]);
  expect(await textRows(path, { wholetext: true }, 2)).toEqual(["a\nb||c||"]);
  expect(await textRows(saved("a.txt", Buffer.from([0xe9])), { encoding: "ISO-8859-1" })).toEqual(["é"]);
  expect(await textRows(saved("a.txt", Buffer.from([0xe9, 10, 97])))).toEqual(["\ufffd", "a"]);
  await expect(writeTable("text", "n INT", [])).rejects.toThrow(/`n` of the type int/);
});
