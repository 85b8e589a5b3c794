import { describe, expect, it } from "vitest";
import { findFunction } from "../../../sql/functions/registry.js";
import { resolveCall } from "../../../sql/functions/resolve.js";
import { literal, newColumn } from "../../../sql/plan/build.js";
import { INT } from "../../../sql/types/data-type.js";
import { ANSI } from "./constants.js";

/** Runs a window function over one column, with a frame from the row before to the row after. */
function over(values, name, constants, ignoreNulls = false) {
  const input = name === "ntile" ? [] : [newColumn("x", { type: INT, nullable: true })];
  const call = resolveCall(name, [...input, ...constants.map((n) => literal(n, INT))], { settings: ANSI, ignoreNulls });
  const step = findFunction(name).prepare({ ...call, settings: ANSI, partition: 0 })({
    size: values.length,
    argument: (position, row) => (position === 0 ? values[row] : call.args[position].value),
    frameStart: (row) => Math.max(row - 1, 0),
    frameEnd: (row) => Math.min(row + 2, values.length),
  });
  return values.map((_, row) => step(row));
}

describe("window functions", () => {
  const values = [1, null, 3, null, null, 6];

  it("use the default only where there is no row", () => {
    expect(over(values, "lag", [1, 0])).toEqual([0, 1, null, 3, null, null]);
    expect(over(values, "lag", [-2, 0])).toEqual([3, null, null, 6, 0, 0]);
  });

  it("count only the rows with values under IGNORE NULLS", () => {
    expect(over(values, "lag", [1], true)).toEqual([null, 1, 1, 3, 3, 3]);
    expect(over(values, "lead", [2], true)).toEqual([6, 6, null, null, null, null]);
    expect(over(values, "nth_value", [1], true)).toEqual([1, 1, 3, 3, 6, 6]);
    expect(over(values, "nth_value", [2], true)).toEqual([null, 3, null, null, null, null]);
  });

  it("give the first tiles the spare rows", () => {
    expect(over(values, "ntile", [4])).toEqual([1, 1, 2, 2, 3, 4]);
    expect(over(values, "ntile", [9])).toEqual([1, 2, 3, 4, 5, 6]);
  });
});
