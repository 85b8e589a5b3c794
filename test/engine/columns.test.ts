import fc from "fast-check";
import { expect, test } from "vitest";
import { vectorOf } from "../../io/columns/builder.js";
import { concat } from "../../io/columns/concat.js";
import { valuesOf } from "../../io/columns/reader.js";
import { slice } from "../../io/columns/slice.js";
import { take } from "../../io/columns/take.js";
import { STRING } from "../../sql/types/data-type.js";
import { columnOf } from "./random-columns.js";

const RUNS = { seed: 1, numRuns: 200 };
const LENGTH = 30;

test("slices, put together again, give the same values", () => {
  fc.assert(
    fc.property(columnOf(LENGTH), fc.nat(LENGTH), ({ type, values }, cut) => {
      const vector = vectorOf(type, values);
      const swapped = concat(type, [slice(vector, cut, LENGTH), slice(vector, 0, cut)]);
      expect(valuesOf(swapped)).toEqual([...values.slice(cut), ...values.slice(0, cut)]);
    }),
    RUNS,
  );
});

test("take gives the rows asked for, and null for -1", () => {
  fc.assert(
    fc.property(columnOf(LENGTH), fc.array(fc.integer({ min: -1, max: LENGTH - 1 })), ({ type, values }, rows) => {
      const taken = take(vectorOf(type, values), Int32Array.from(rows), true);
      expect(valuesOf(concat(type, [taken]))).toEqual(rows.map((row) => values[row] ?? null));
    }),
    RUNS,
  );
});

test("vectors with different dictionaries are joined into one", () => {
  const coded = (entries, codes) => {
    const dictionary = vectorOf(STRING, entries);
    return { layout: "dictionary", type: STRING, length: codes.length, validity: null, codes, dictionary };
  };
  const joined = concat(STRING, [coded(["a", "b"], Int32Array.of(1, 1, 0, 1)), coded(["c"], Int32Array.of(0, 0))]);
  expect([joined.layout, valuesOf(joined)]).toEqual(["dictionary", [..."bbabcc"]]);
});
