import { beforeAll, describe, expect, test } from "vitest";
import { fixture, open, read, rowsOf, scan, write } from "./files.js";

const GROUP = 8192;
const where = (field, comparison, value) => ({ field, test: comparison, value });

describe("a table of three row groups", () => {
  const rows = rowsOf(3 * GROUP, (n) => [n, n % 50, `kind ${n % 10}`, n < GROUP ? null : n % 2, [n]]);
  let table;
  beforeAll(async () => {
    const how = { options: { "parquet.block.size": "1" }, batchRows: GROUP };
    table = await open(await write("id BIGINT, small INT, kind STRING, late INT, list ARRAY<INT>", rows, how));
  });

  test.each([
    [where(0, "=", GROUP), 1],
    [where(0, "<", GROUP), 1],
    [where(0, "<=", GROUP), 2],
    [where(0, ">", 2 * GROUP - 1), 1],
    [where(0, ">=", 2 * GROUP - 1), 2],
    [where(0, "!=", 0), 3],
    [where(2, ">", "kind 9"), 0],
    [{ field: 0, test: "in", values: [2 * GROUP, -5, 1] }, 2],
    [{ field: 3, test: "isNull" }, 1],
    [{ field: 3, test: "isNotNull" }, 2],
    [{ field: 4, test: "isNull" }, 3],
  ])("%j needs %i of them", async (filter, groups) => {
    expect(await table.splits({ fields: [0], filters: [filter] })).toHaveLength(groups);
  });

  test("selective filters drop rows by their dictionary codes", async () => {
    const filters = [where(1, ">=", 10), where(1, "<", 30), where(2, "=", "kind 3")];
    const kept = rows.filter(([, small, kind]) => small >= 10 && small < 30 && kind === "kind 3");
    expect((await scan(table, { filters })).rows).toEqual(kept);
    expect((await scan(table, { filters: [where(2, "=", "kind 35")] })).batches).toEqual([]);
  });

  test("statistics give rows, bounds, nulls and the number of different values", () => {
    expect(table.statistics).toEqual({
      rows: 3 * GROUP,
      columns: [
        { min: 0, max: 3 * GROUP - 1, nulls: 0, distinct: 3 * GROUP },
        { min: 0, max: 49, nulls: 0, distinct: 50 },
        { min: "kind 0", max: "kind 9", nulls: 0, distinct: 10 },
        { min: 0, max: 1, nulls: GROUP, distinct: 2 },
        undefined,
      ],
    });
  });
});

test("NaN is above the recorded maximum", async () => {
  const splits = async (filter) => (await read(fixture("nan-outside-bounds"), { filters: [filter] })).splits;
  expect(await splits(where(0, ">", 5))).toBe(1);
  expect(await splits(where(0, "=", Number.NaN))).toBe(1);
  expect(await splits(where(0, "=", 5))).toBe(0);
  expect(await splits(where(0, "<", 1))).toBe(0);
});

test("strings are ordered by UTF-8, in which an emoji follows U+FFFD", async () => {
  const path = await write("s STRING", [["a"], ["\ufffd"], ["😀"]]);
  expect((await read(path, { filters: [where(0, ">", "\ufffd")] })).splits).toBe(1);
  expect((await read(path, { filters: [where(0, ">", "😀")] })).splits).toBe(0);
});

test("a bound that was cut short does not hide its value", async () => {
  expect((await read(fixture("duckdb"), { filters: [where(2, "=", "é".repeat(400))] })).rows).toHaveLength(1);
});

test("unsigned and negative bounds keep their order", async () => {
  expect((await read(fixture("types"), { filters: [where(1, ">", 0), where(2, ">", 0)] })).splits).toBe(1);
  const path = await write("d DECIMAL(30,0)", [[-5], [3]]);
  expect((await open(path)).statistics.columns[0]).toMatchObject({ min: -5, max: 3 });
});
