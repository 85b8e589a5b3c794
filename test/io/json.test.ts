import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Value } from "../../sql/types/value.js";
import { micros, newFolder, readTable, saved, writeTable } from "./text-formats.js";

const read = (text: string | Uint8Array, options = {}, reading = {}) =>
  readTable("json", saved("a.json", text), options, reading);

describe("layouts", () => {
  const records = [{ n: 1, s: 'é"\n🌲' }, { n: 2 }];
  const pretty = (value: unknown) => JSON.stringify(value, null, 2);

  test.each([
    ["lines", records.map((record) => JSON.stringify(record)).join("\r\n\r\n")],
    ["an array", JSON.stringify(records)],
    ["a pretty array in UTF-16", Buffer.from(`\ufeff${pretty(records)}`, "utf16le")],
    ["pretty objects", records.map(pretty).join("\n")],
    ["wrapped objects", '{"n":1,\n"s":"\\u00e9\\"\\n\\ud83c\\udf32"}{"n":2}'],
  ])("%s give the same rows", async (_, text) => {
    const { rows, types } = await read(text, {}, { splitBytes: 7 });
    expect([types, rows.flat()]).toEqual(["n:bigint,s:string", [1, 'é"\n🌲', 2, null]]);
  });

  test("an array on one line is streamed through many buffers", async () => {
    const many = Array.from({ length: 50_000 }, (_, n) => ({ n, ok: n % 2 === 0, s: `雪${"x".repeat(n % 23)}\n` }));
    many[7].s = "y".repeat(1_500_000);
    const { rows } = await read(JSON.stringify(many));
    expect(JSON.stringify(rows) === JSON.stringify(many.map(Object.values))).toBe(true);
  });
});

describe("inference", () => {
  test("merges nested schemas across records and files", async () => {
    const folder = newFolder();
    saved("1.json", '{"b":{"x":1},"l":[{"p":1}],"e":{},"z":null}\n', folder);
    saved("2.json", '{"b":{"x":0.5,"y":[]},"l":[{"q":true},null],"__proto__":1}\n', folder);
    const { types, rows } = await readTable("json", folder);
    expect(types).toBe(
      "__proto__:bigint,b:struct<x:double,y:array<string>>,l:array<struct<p:bigint,q:boolean>>,z:string",
    );
    expect(rows[1]).toEqual([1, [0.5, []], [[null, true], null], null]);
  });

  test("keeps every digit, and the text of values that disagree", async () => {
    const { types, rows } = await read('{"a":9007199254740995,"b":18000000000000000001,"c":1.50}\n{"c":{"x": "\\n"}}');
    expect(types).toBe("a:bigint,b:decimal(20,0),c:string");
    expect(rows.flat()).toEqual([9007199254740995n, 18000000000000000001n, "1.50", null, null, '{"x": "\\n"}']);
  });

  test("takes Spark's options", async () => {
    const text = '{"a":1.25,"n":null,"t":"2024-03-09T10:15:00Z"}';
    const options = { prefersDecimal: true, dropFieldIfAllNull: true, inferTimestamp: true };
    expect((await read(text, options)).types).toBe("a:decimal(3,2),t:timestamp");
    expect((await read(text, { primitivesAsString: true })).rows[0][0]).toBe("1.25");
    const lenient = { allowComments: true, allowUnquotedFieldNames: true, allowNumericLeadingZeros: true };
    expect((await read("{a: 007, /* b */ 'c': NaN} // d", lenient)).rows).toEqual([[7, Number.NaN]]);
  });
});

describe("malformed records", () => {
  const text = '{"a":1\n{"a":2}\n"x"\n{"a":3} junk\n';

  test("get a column of their own, are dropped, or fail with their line", async () => {
    const { types, rows, malformed } = await read(text);
    expect(types).toBe("_corrupt_record:string,a:bigint");
    expect(rows.flat()).toEqual(['{"a":1', null, null, 2, '"x"', null, '{"a":3} junk', null]);
    expect(malformed).toEqual([[3, expect.stringMatching(/a\.json, line 1$/)]]);
    expect((await read(text, { mode: "DROPMALFORMED" })).rows).toEqual([[2]]);
    await expect(read(`{}\n${text}`, { mode: "FAILFAST" })).rejects.toThrow(/a\.json, line 2: a comma or a closing/);
  });

  test("do not take the rest of an array with them", async () => {
    expect((await read('[{"a":1},\n{"a":x,"s":"}"},5,{"a":2}]', {}, { schema: "a INT" })).rows.flat()).toEqual([
      1,
      null,
      null,
      2,
    ]);
    await expect(read('[{"a":1},\n{"a":2}', { mode: "FAILFAST" })).rejects.toThrow(/ends inside its array/);
  });

  test("keep the fields that fit the schema, as in Spark", async () => {
    const record = `{"a":"1","b":1.5,"c":"1.5","d":"1.25","e":1700000000,"f":{"x":"q","y":2},"g":[1,"x"],"h":"NaN","i":{"k":"x"}}`;
    const schema =
      "a INT, b INT, c DOUBLE, d DECIMAL(5,1), e TIMESTAMP, f STRUCT<x: INT, y: INT>, g ARRAY<INT>, h DOUBLE, i MAP<STRING, INT>";
    expect((await read(record, {}, { schema })).rows).toEqual([
      [null, null, null, 13, micros("2023-11-14T22:13:20Z"), [null, 2], null, Number.NaN, null],
    ]);
  });

  test("include those nested past the limit", async () => {
    const deep = `{"a":${"[".repeat(1e5)}${"]".repeat(1e5)}}`;
    await expect(read(deep, { mode: "FAILFAST" })).rejects.toThrow(/limit of 500/);
  });

  test("are exactly the lines that JSON.parse refuses", async () => {
    const piece = fc.constantFrom(
      "[",
      "]",
      "{",
      "}",
      '"k":',
      '"',
      ",",
      "0",
      "1",
      "-",
      ".",
      "e",
      "true",
      "\\",
      "u00e9",
      " ",
    );
    const lines = fc
      .sample(fc.array(piece, { maxLength: 5 }), { seed: 5, numRuns: 4000 })
      .map((parts) => `{"v":${parts.join("")} }`);
    const isRefused = (line: string) => {
      try {
        return JSON.parse(line) === undefined;
      } catch {
        return true;
      }
    };
    const single = lines.filter((line) => !/\}.*[{[]/.test(line));
    const { rows } = await read(`{}\n${single.join("\n")}`, { multiLine: false }, { schema: "_corrupt_record STRING" });
    expect(rows.flat().filter((value) => value !== null)).toEqual(single.filter(isRefused));
  });
});

describe("writing", () => {
  test("spells values as Spark does", async () => {
    const schema = "a STRING, b DOUBLE, c BINARY, d MAP<INT, INT>, e DATE";
    const row = [null, Number.NaN, Buffer.from("hi"), { keys: [1], values: [null] }, 1];
    const path = await writeTable("json", schema, [row]);
    expect(readFileSync(path, "utf8")).toBe('{"b":"NaN","c":"aGk=","d":{"1":null},"e":"1970-01-02"}\n');
  });

  test("nested data reads back equal", async () => {
    const maybe = (values: fc.Arbitrary<Value>) => fc.option(values);
    const text = fc.string({ unit: "binary", maxLength: 4 });
    const map = fc.uniqueArray(fc.integer()).map((keys) => ({ keys, values: keys.map((key) => [key % 2 === 0]) }));
    const entry = fc.tuple(maybe(text), maybe(fc.array(maybe(fc.double()))));
    const long = fc.bigInt({ min: 2n ** 54n, max: 2n ** 62n });
    const row = fc.tuple(maybe(fc.array(maybe(entry))), maybe(map), maybe(fc.uint8Array()), maybe(long), maybe(long));
    const schema =
      "a ARRAY<STRUCT<s: STRING, l: ARRAY<DOUBLE>>>, m MAP<INT, ARRAY<BOOLEAN>>, b BINARY, n BIGINT, t TIMESTAMP_NTZ";
    const property = fc.asyncProperty(fc.array(row), async (rows) => {
      const path = await writeTable("json", schema, rows);
      expect((await readTable("json", path, { mode: "FAILFAST" }, { schema, splitBytes: 500 })).rows).toEqual(rows);
    });
    await fc.assert(property, { seed: 6, numRuns: 40 });
  });
});
