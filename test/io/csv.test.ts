import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Value } from "../../sql/types/value.js";
import { days, micros, newFolder, readTable, saved, writeTable } from "./text-formats.js";

const INFER = { header: true, inferSchema: true };
const read = (text: string | Uint8Array, options = {}, reading = {}) =>
  readTable("csv", saved("a.csv", text), options, reading);

describe("fields", () => {
  test("follow RFC 4180, and a quote inside an unquoted field is text", async () => {
    const { rows } = await read('"a ""b""","x\r\ny",5" nail\n"",,"q"r\n\n  \n" ", ,"z" ');
    expect(rows).toEqual([
      ['a "b"', "x\r\ny", '5" nail'],
      ["", null, '"q"r'],
      [" ", " ", "z"],
    ]);
  });

  test("take Spark's options", async () => {
    const options = { sep: "::", quote: "'", escape: "\\", comment: "#", nullValue: "NA", emptyValue: "-" };
    const trimmed = { ...options, ignoreLeadingWhiteSpace: true, ignoreTrailingWhiteSpace: true };
    expect((await read("# it's\n a:b ::'c\\'::d'::NA::''\n", trimmed)).rows).toEqual([["a:b", "c'::d", null, "-"]]);
    await expect(read("a", { mode: "lenient" })).rejects.toThrow(/`mode` is "lenient"/);
    await expect(read("a", { header: "yes" })).rejects.toThrow(/`header`/);
    await expect(read("a", { encoding: "klingon" })).rejects.toThrow(/klingon/);
  });

  test("may have the backslash escapes that Spark writes, or end in a backslash", async () => {
    expect((await read('1,"say \\"hi\\", twice"\n')).rows).toEqual([["1", 'say "hi", twice']]);
    expect((await read('"C:\\dir\\",2\n')).rows).toEqual([["C:\\dir\\", "2"]]);
  });

  test("are named as Spark names them", async () => {
    expect((await read("a,A,,b\n1,2,3,4\n", { header: true })).types).toBe("a0:string,A1:string,_c2:string,b:string");
    expect(await read("a,b", { header: true })).toMatchObject({ types: "a:string,b:string", rows: [] });
    expect(await read("", INFER)).toMatchObject({ types: "", rows: [] });
  });

  test("may be longer than a buffer, and thousands wide", async () => {
    const long = 'x"\n'.repeat(1_000_000);
    const { rows } = await read(`a,b\n1,"${long.replaceAll('"', '""')}"\n2,y\n`, INFER, { splitBytes: 900_000 });
    expect([rows.length, rows[0][1] === long, rows[1]]).toEqual([2, true, [2, "y"]]);
    const numbers = [...Array(5000).keys()];
    expect((await read(`${numbers.map((n) => `c${n}`).join()}\n${numbers.join()}\n`, INFER)).rows).toEqual([numbers]);
  });
});

test("any text reads the same in splits as whole, and compressed", async () => {
  const pieces = fc.array(fc.constantFrom("a", "é", ",", ", ", '"', '""', ',"', "\\", "\n", "\r\n", "\r"), {
    size: "medium",
  });
  const options = fc.constantFrom({}, { escape: "\\" }, { sep: "," }, { comment: "a" }, { header: true });
  const property = fc.asyncProperty(pieces, options, fc.integer({ min: 2, max: 25 }), async (parts, given, size) => {
    const text = `x, y, z\n${parts.join("")}`;
    const schema = "x STRING, y STRING, z STRING, _corrupt_record STRING";
    const { rows } = await read(text, given, { schema });
    expect((await read(text, given, { schema, splitBytes: size })).rows).toEqual(rows);
    const zipped = await readTable("csv", saved("a.csv.gz", gzipSync(text)), given, { schema });
    expect(zipped.rows).toEqual(rows);
  });
  await fc.assert(property, { seed: 2, numRuns: 80 });
});

test("a file of quoted line breaks is still read in parallel", async () => {
  const { rows, splits } = await read('7,"a\n8,""b""\nc"\n'.repeat(500), {}, { splitBytes: 1000 });
  expect([splits, rows.length, new Set(rows.map((row) => row[1]))]).toEqual([8, 500, new Set(['a\n8,"b"\nc'])]);
});

describe("inference", () => {
  test.each([
    [["1", "-2147483648"], "int", [1, -2147483648]],
    [["1", "2147483648"], "bigint", [1, 2147483648]],
    [["9223372036854775807", "-1"], "bigint", [9223372036854775807n, -1]],
    [["9223372036854775808", "1"], "decimal(19,0)", [9223372036854775808n, 1]],
    [["1", "0.1", "1e3", "NaN", "-Inf", ".5"], "double", [1, 0.1, 1000, Number.NaN, -Infinity, 0.5]],
    [["0.30000000000000004", "-122.422003528252475"], "double", [0.1 + 0.2, Number("-122.422003528252475")]],
    [["9007199254740993", "0.5"], "decimal(17,1)", [90071992547409930n, 5]],
    [["1234567890123456.78"], "decimal(18,2)", [123456789012345678n]],
    [["inf", "nan", "2"], "double", [Infinity, Number.NaN, 2]],
    [["TRUE", "false"], "boolean", [true, false]],
    [["2024-02-29", "2024-3-9"], "date", [days("2024-02-29"), days("2024-03-09")]],
    [["2024-03-09 10:15:00.25", "2024-03-09"], "timestamp", [micros("2024-03-09T10:15:00.25Z"), micros("2024-03-09")]],
    [["2024-03-09T10:15:00+01:00"], "timestamp", [micros("2024-03-09T09:15Z")]],
  ])("%j is %s", async (texts, type, values) => {
    const { types, rows } = await read(`v\n${texts.join("\n")}`, INFER, { splitBytes: 8 });
    expect([types, rows.flat()]).toEqual([`v:${type}`, values]);
  });

  test.each(["00471", "+4915112345678", "1d", "1e999", "2023-02-29", "10:15", "2024-03", "true", "-", "9".repeat(39)])(
    "%s beside a number stays a string",
    async (text) => {
      expect((await read(`v\n1\n${text}\n`, INFER)).rows.flat()).toEqual(["1", text]);
    },
  );

  test("doubles are the nearest to their text", async () => {
    const texts = fc
      .sample(fc.tuple(fc.integer(), fc.nat(99_999_999)), { seed: 3, numRuns: 3000 })
      .map((n) => n.join("."));
    expect((await read(texts.join("\n"), {}, { schema: "v DOUBLE" })).rows.flat()).toEqual(texts.map(Number));
  });

  test("follows the options for locales, patterns and zones", async () => {
    const options = { ...INFER, locale: "de-DE", dateFormat: "d.M.yyyy", timeZone: "Europe/Berlin" };
    const { rows, warnings } = await read("n;d;t\n1.234,5;9.3.2024;2024-07-01 12:00:00\n", options);
    expect([rows, warnings]).toEqual([[[1234.5, days("2024-03-09"), micros("2024-07-01T10:00Z")]], []]);
  });
});

describe("malformed rows", () => {
  const text = 'n,d\n1,"1,000.5"\n"x\ny",2\n3\n4,5,6\n128,"1,25"\n';
  const schema = "n TINYINT, _corrupt_record STRING, d DECIMAL(6,2)";

  test("become nulls, keep their text and are counted", async () => {
    const { rows, malformed } = await read(text, { header: true }, { schema });
    expect(rows).toEqual([
      [1, null, 100050],
      [null, '"x\ny",2', 200],
      [3, "3", null],
      [4, "4,5,6", 500],
      [null, '128,"1,25"', null],
    ]);
    expect(malformed).toEqual([[4, expect.stringMatching(/a\.csv, line 3$/)]]);
  });

  test("are dropped whichever columns are read", async () => {
    const { rows } = await read(text, { header: true, mode: "dropMalformed" }, { schema, fields: [] });
    expect(rows).toEqual([[]]);
  });

  test("fail with their file and line", async () => {
    const late = `\ufeffn,s\r\n${'1,"a\r\nb"\r\n'.repeat(400)}x,c\r\n`;
    const [options, reading] = [
      { header: true, mode: "FAILFAST" },
      { schema: "n INT, s STRING", splitBytes: 500 },
    ];
    await expect(read(late, options, reading)).rejects.toThrow(/a\.csv, line 802: the value of `n` is no int/);
    await expect(readTable("csv", saved("a.gz", gzipSync(late)), options, reading)).rejects.toThrow(/line 802/);
    await expect(read('n,s\n1,"open\n2,b\n', options, reading)).rejects.toThrow(/line 2: a quote is not closed/);
  });

  test("an invalid byte far into a file names its line and the option", async () => {
    const bytes = Buffer.from(`${"abcdefg\n".repeat(9000)}é\n`, "latin1");
    await expect(read(bytes)).rejects.toThrow(/line 9001 is not valid UTF-8.*`encoding`/);
    expect((await read(bytes, { encoding: "UTF-8" })).rows.at(-1)).toEqual(["\ufffd"]);
  });
});

describe("files as people save them", () => {
  const clean = 'item,price,note\nthé,1.5,"a, b"\nnut,2,c\nbolt,3,d\n';
  const expected = {
    types: "item:string,price:double,note:string",
    rows: [
      ["thé", 1.5, "a, b"],
      ["nut", 2, "c"],
      ["bolt", 3, "d"],
    ],
    malformed: [],
  };
  const separated = (separator: string) => clean.replace(/,(?! )/g, separator);

  test.each([
    ["a byte order mark", `\ufeff${clean}`],
    ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le")],
    ["UTF-16 without a mark", Buffer.from(clean, "utf16le")],
    ["CR", clean.replaceAll("\n", "\r")],
    ["semicolons", separated(";")],
    ["tabs", separated("\t")],
    ["pipes", separated("|")],
    ["a sep= line", `sep=^\r\n${separated("^")}`],
    ["a space after each separator", separated(", ")],
    ["spaces around names", clean.replace("item,price,note", " item ,price , note")],
    ["blank rows", `\n${clean.replaceAll("\n", "\n\n")}`],
    ["a trailing separator", clean.replaceAll("\n", ",\n")],
  ])("%s changes nothing", async (_, text) => {
    expect(await read(text, INFER, { splitBytes: 20 })).toMatchObject({ ...expected, warnings: [] });
  });

  test.each([
    ["a legacy code page", Buffer.from(clean, "latin1"), /windows-1252.*`encoding`/],
    ["a title", `Price list,,\n,,\n${clean}`, /Skipped 2 title.*`skipRows`/],
    ["comments", `# made today, by hand\n${separated(";")}`, /Skipped 1 title/],
    ["bare separators at the end", clean + ",,\r\n".repeat(3000), /bare separators/],
  ])("%s gives one warning", async (_, text, warning) => {
    const result = await read(text, INFER, { splitBytes: 2000 });
    expect(result).toMatchObject({ ...expected, warnings: [expect.stringMatching(warning)] });
  });

  test.each([
    ["a;b\nx;1,25\ny;0,5\n", /decimal commas.*`locale`/],
    ['a,b\nx,"1,250"\ny,3\n', /`locale`.*thousands/],
    ["a,b\nx,01/02/2024\n", /never guessed.*`dateFormat`/],
    ["a;b\nx;12.000\ny;3\n", /separates thousands/],
    ["a,b\nx,9 Mar 2024\n", /month names/],
    ["a,b\n,kg\nx,1\ny,2\n", /row of units/],
    ["a,b\nx,1\nTotal,1\n", /totals row/],
  ])("%j is read as it is, with a hint", async (text, hint) => {
    expect((await read(text, INFER)).warnings).toEqual([expect.stringMatching(hint)]);
  });

  test("no real row or value is lost to tolerance", async () => {
    expect((await read("a,b\n,\n1,2\n", INFER)).rows[0]).toEqual([null, null]);
    expect((await read(`a,\n${"1,\n".repeat(99)}1,x\n`, { header: true })).rows[99]).toEqual(["1", "x"]);
    expect((await read("1,a|b|c\n2,d|e|f\n")).rows[0]).toEqual(["1", "a|b|c"]);
    expect((await read("a, b\n,\n", { header: true, sep: "," })).types).toBe("a:string, b:string");
    expect((await readTable("csv", saved("part-0.csv", "a;b\n"))).rows).toEqual([["a;b"]]);
  });

  test("files whose headers disagree are pointed out", async () => {
    const folder = newFolder();
    saved("1.csv", "a,b\n1,2\n", folder);
    saved("2.csv", "b,a\n3,4\n", folder);
    expect((await readTable("csv", folder, INFER)).warnings).toEqual([expect.stringMatching(/2\.csv has `b`/)]);
    await expect(readTable("csv", folder, { ...INFER, enforceSchema: false })).rejects.toThrow(/2\.csv has `b`/);
  });
});

describe("writing", () => {
  test("spells values as Spark does, and keeps microseconds", async () => {
    const schema = "`a,b` STRING, e STRING, n STRING, d DOUBLE, t TIMESTAMP, z TIMESTAMP_NTZ";
    const row = ['say "hi"', "", null, 1e10, micros("2024-01-02T03:04:05Z") + 123_456, 0];
    expect(readFileSync(await writeTable("csv", schema, [row], { header: true }), "utf8")).toBe(
      '"a,b",e,n,d,t,z\n"say ""hi""","",,1.0E10,2024-01-02T03:04:05.123456Z,1970-01-01T00:00:00.000\n',
    );
  });

  test("can keep a spreadsheet from running a cell", async () => {
    const path = await writeTable("csv", "s STRING, n INT", [["=1+1", -1]], { escapeFormulas: true });
    expect(readFileSync(path, "utf8")).toBe("'=1+1,-1\n");
  });

  test("refuses what CSV cannot hold", async () => {
    await expect(writeTable("csv", "a ARRAY<INT>", [])).rejects.toThrow(/`a` of the type array<int>/);
    await expect(writeTable("csv", "a INT", [], { compression: "rar" })).rejects.toThrow(/`rar`/);
  });

  test("what is written reads back equal", async () => {
    const text = fc.string({
      unit: fc.constantFrom("a", "🌲", " ", ",", ";", "\t", '"', "\\", "\n", "\r", "#"),
      maxLength: 4,
    });
    const long = fc.bigInt({ min: 2n ** 54n, max: 2n ** 62n });
    const row = fc.tuple(...[text, text, fc.double(), fc.float(), long, long].map((one) => fc.option<Value>(one)));
    const property = fc.asyncProperty(fc.array(row), fc.boolean(), fc.boolean(), async (rows, header, singleFile) => {
      const schema = "a STRING, ` b` STRING, c DOUBLE, d FLOAT, e DECIMAL(30,9), f TIMESTAMP";
      const path = await writeTable("csv", schema, rows, { header, singleFile }, singleFile ? "one" : "part-0");
      expect((await readTable("csv", path, { header }, { schema })).rows).toEqual(rows);
      const narrow = rows.map(([first]) => [first]);
      const narrowPath = await writeTable("csv", "a STRING", narrow, { header });
      expect((await readTable("csv", narrowPath, { header }, { schema: "a STRING" })).rows).toEqual(narrow);
    });
    await fc.assert(property, { seed: 4, numRuns: 80 });
  });
});
