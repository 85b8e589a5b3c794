import { describe, expect, it } from "vitest";
import { findFunction } from "../../../sql/functions/registry.js";
import { resolveCall } from "../../../sql/functions/resolve.js";
import { newColumn } from "../../../sql/plan/build.js";
import { BIGINT, DOUBLE, decimalType, INT } from "../../../sql/types/data-type.js";
import { ANSI, LEGACY } from "./constants.js";

/** Folds each part on its own, and merges the states after saving and loading them. */
function aggregated(name, type, parts, settings = ANSI) {
  const call = resolveCall(name, [newColumn("x", { type, nullable: true })], { settings });
  const accumulator = findFunction(name).prepare({ ...call, settings, partition: 0 });
  let total = accumulator.initial();
  for (const part of parts) {
    const state = part.reduce((folded, value) => accumulator.update(folded, value), accumulator.initial());
    total = accumulator.merge(total, accumulator.save ? accumulator.load(accumulator.save(state)) : state);
  }
  return accumulator.finish(total);
}

describe("aggregates", () => {
  it.each([
    ["count", INT, [4, 7, 4], 3],
    ["sum", BIGINT, [2 ** 53 - 1, 2, -(2n ** 54n)], 1 - 2 ** 53],
    ["sum", INT, [], null],
    ["avg", decimalType(3, 2), [100, 100, 0], 666_667],
    ["max", DOUBLE, [1, Number.NaN, Infinity], Number.NaN],
    ["first", INT, [null, 4, 7], null],
    ["last", INT, [4, 7, 9], 9],
    ["collect_list", INT, [4, 7, 4], [4, 7, 4]],
    ["collect_set", INT, [4, 7, 4], [4, 7]],
    ["var_samp", DOUBLE, [1e9 + 2, 1e9 + 6, 1e9 + 10], 16],
    ["stddev", DOUBLE, [4], null],
  ])("%s gives one result wherever its rows are split", (name, type, values, expected) => {
    for (let at = 0; at <= values.length; at++) {
      expect(aggregated(name, type, [values.slice(0, at), values.slice(at)])).toEqual(expected);
    }
  });

  it("fails, wraps or gives null when a sum overflows", () => {
    const parts = [[2n ** 63n - 1n], [1]];
    expect(() => aggregated("sum", BIGINT, parts)).toThrow("ARITHMETIC_OVERFLOW");
    expect(aggregated("sum", BIGINT, parts, LEGACY)).toBe(-(2n ** 63n));
    expect(aggregated("try_sum", BIGINT, parts)).toBeNull();
  });
});
