import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hashOf } from "../../core-rdd/keys/hash.js";
import { KeyTable } from "../../core-rdd/keys/key-table.js";
import { compareKeys } from "../../core-rdd/keys/order.js";
import { sortedPositions } from "../../core-rdd/keys/sort.js";
import { ValueMap } from "../../core-rdd/keys/value-map.js";
import { decodeColumn, encodeColumn } from "../../core-rdd/serialization/columns.js";

describe("keys", () => {
  it("tells apart keys that only print alike", () => {
    const keys = [1, "1", 1n, [1], ["1"], "n1;", [[1]], ["a,b"], ["a", "b"], null, "null", { a: 1 }, new Date(1), true];
    const table = new KeyTable();
    expect(keys.map((key) => table.add(key))).toEqual(keys.map((_, slot) => slot));
    expect(structuredClone(keys).map((key) => table.find(key))).toEqual(keys.map((_, slot) => slot));
  });

  it("numbers thousands of strings and arrays in the order that they first come", () => {
    const keys = Array.from({ length: 3000 }, (_, i) => (i % 2 ? `key ${i}` : [i]));
    const table = new KeyTable();
    expect([...keys, ...keys].map((key) => table.add(key))).toEqual([...keys.keys(), ...keys.keys()]);
    expect([table.find("key 0"), table.find([1]), table.keys.length]).toEqual([-1, -1, 3000]);
  });

  it("numbers short, long and wide strings as a Map does", () => {
    const unit = fc.constantFrom("\0", "\x01", "a", "ÿ", "\u0100", "\u0161", "x".repeat(31));
    const numbersAlike = (texts: string[]) => {
      const table = new KeyTable();
      const slots = new Map<string, number>();
      for (const text of texts) {
        expect(table.find(text)).toBe(slots.get(text) ?? -1);
        if (!slots.has(text)) slots.set(text, slots.size);
        expect(table.add(text)).toBe(slots.get(text));
      }
    };
    const texts = fc.array(fc.string({ unit, maxLength: 6 }), { maxLength: 400, size: "max" });
    fc.assert(fc.property(texts, numbersAlike), { seed: 1, numRuns: 20 });
  });

  it("hashes equal keys alike", () => {
    expect([hashOf({ a: 1, b: [2] }), hashOf(-0), hashOf([-0])]).toEqual([
      hashOf({ b: [2], a: 1 }),
      hashOf(0),
      hashOf([0]),
    ]);
  });

  it("finds, replaces and deletes a map's entries by value", () => {
    const map = new ValueMap([[[1, "a"], 1]]);
    map.set([1, "a"], 2);
    expect([map.size, map.get([1, "a"]), map.delete([1, "a"]), map.has([1, "a"])]).toEqual([1, 2, true, false]);
  });

  it("orders strings by code point and refuses mixed kinds", () => {
    expect(Array.from(sortedPositions(["\u{1F332}", "\uFF21", "z"], true))).toEqual([2, 1, 0]);
    expect(() => compareKeys(1, "1")).toThrow(/Cannot order a number against a string/);
  });

  it("sorts many numbers as the comparison does, keeping ties in order", () => {
    const keys = fc.sample(fc.oneof(fc.double(), fc.integer({ min: -3, max: 3 }), fc.constantFrom(-0, NaN)), {
      seed: 1,
      numRuns: 3000,
    });
    for (const sign of [1, -1]) {
      const expected = [...keys.keys()].sort((a, b) => sign * compareKeys(keys[a], keys[b]));
      expect(Array.from(sortedPositions(keys, sign === 1))).toEqual(expected);
    }
  });
});

describe("columns", () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("\ud800", "é", ""));
  const shapes = [
    fc.integer(),
    fc.double(),
    text,
    fc.tuple(text, fc.tuple(fc.double(), fc.option(fc.integer()))),
    fc.record({ id: fc.bigInt(), name: text, day: fc.date() }, { requiredKeys: ["id"], noNullPrototype: true }),
    fc.record({ id: fc.integer(), tags: fc.array(text) }, { noNullPrototype: true }),
    fc.anything({ withMap: true, withSet: true, withTypedArray: true }),
  ];

  it("gives back every shape of element", () => {
    for (const shape of shapes) {
      const property = fc.property(fc.array<unknown>(shape, { minLength: 16, maxLength: 24 }), (values) => {
        expect(decodeColumn(structuredClone(encodeColumn(values)))).toEqual(values);
      });
      fc.assert(property, { seed: 2, numRuns: 8 });
    }
  });

  it("keeps Buffers, errors, cycles and a match's groups", () => {
    const loop: unknown[] = [];
    loop.push(loop);
    const values = [Buffer.from("ab"), new RangeError("far"), loop, /(?<x>a)/.exec("a")];
    const [buffer, error, cycle, match] = decodeColumn(structuredClone(encodeColumn(values))) as [
      Buffer,
      Error,
      unknown[],
      RegExpExecArray,
    ];
    expect([buffer.toString(), error instanceof RangeError, error.message]).toEqual(["ab", true, "far"]);
    expect([cycle[0] === cycle, match.groups?.x]).toEqual([true, "a"]);
  });
});
