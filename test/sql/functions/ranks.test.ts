import fc from "fast-check";
import { expect, test } from "vitest";
import { DoubleList } from "../../../sql/functions/aggregate/ranks/double-list.js";
import { QuantileSummary } from "../../../sql/functions/aggregate/ranks/quantile-summary.js";
import { RankTree } from "../../../sql/functions/aggregate/ranks/rank-tree.js";
import { compareDoubles } from "../../../sql/types/compare.js";

const numbers = fc.array(fc.oneof(fc.integer({ min: -9, max: 30 }), fc.constant(Number.NaN)), {
  minLength: 1,
  size: "medium",
});

test("selection gives the ranks of the sorted list, in whatever order they are read", () => {
  const property = fc.property(numbers, fc.array(fc.nat()), (values, picks) => {
    const ranked = values.reduce((list, value) => list.push(value), new DoubleList()).ranked(1);
    const ranks = picks.map((pick) => pick % values.length);
    const sorted = values.toSorted(compareDoubles);
    expect(ranks.map((rank) => ranked.at(rank))).toEqual(ranks.map((rank) => sorted[rank]));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a rank tree stays sorted as values enter and leave", () => {
  const property = fc.property(numbers, fc.nat(40), (values, gone) => {
    const tree = new RankTree(compareDoubles);
    for (const value of values) tree.add(value, 1);
    for (const value of values.slice(0, gone)) tree.add(value, -1);
    expect(Array.from({ length: tree.size }, (_, rank) => tree.at(rank))).toEqual(
      values.slice(gone).sort(compareDoubles),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("merged summaries stay small and within their error", () => {
  const rows = 180_001;
  const parts = [0, 1, 2].map(() => new QuantileSummary(0.01));
  for (let i = 0; i < rows; i++) parts[i % 3].add((i * 7919) % rows);
  const whole = parts.reduce((all, part) => all.merge(part));
  expect(whole.parts()[0].size).toBeLessThan(3000);
  for (const fraction of [0, 0.05, 0.5, 0.77, 1]) {
    expect(Math.abs(whole.quantile(fraction) / rows - fraction)).toBeLessThanOrEqual(0.01);
  }
});
