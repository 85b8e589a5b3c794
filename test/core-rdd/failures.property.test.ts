import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { type RDD, SparkContext, StorageLevel } from "flintframe";
import { afterAll, expect, it } from "vitest";
import { add, openContext } from "./context.js";

type Pair = [number, number];
type Pairs = RDD<Pair>;

const { dir } = openContext();
// Every fault of a chain may strike the same task.
const sc = new SparkContext("local[2,20]");
afterAll(() => sc.stop());

const valuesOf = (pairs: Pair[], key: number) => pairs.filter((pair) => pair[0] === key).map((pair) => pair[1]);
const byKey = (pairs: Pair[], f: (values: number[], key: number) => number) =>
  [...new Set(pairs.map(([key]) => key))].map((key): Pair => [key, f(valuesOf(pairs, key), key)]);
const sum = (values: number[]) => values.reduce(add, 0);
const sorted = (pairs: Pair[]) => pairs.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
const unique = (pairs: Pair[]) => [...new Map(pairs.map((pair) => [String(pair), pair])).values()];
const OTHER: Pair[] = [
  [0, 1],
  [1, 2],
  [1, 3],
  [4, 0],
  [9, 9],
];
const other = (n: number) => sc.parallelize(OTHER, n);
const isInOther = (pair: Pair) => OTHER.some((each) => String(each) === String(pair));
const merged = ([a, b]: [number | null, number | null]) => (a ?? -1) * 2 + (b ?? -5);

function joined(pairs: Pair[], keepsLeft: boolean, keepsRight: boolean): Pair[] {
  const matches = pairs.flatMap(([key, a]) => {
    const others = valuesOf(OTHER, key);
    return (others.length === 0 && keepsLeft ? [null] : others).map((b): Pair => [key, merged([a, b])]);
  });
  const unmatched = OTHER.filter(([key]) => keepsRight && valuesOf(pairs, key).length === 0);
  return [...matches, ...unmatched.map(([key, b]): Pair => [key, merged([null, b])])];
}

const same = (pairs: Pair[]) => pairs;
const swap = ([key, value]: Pair): Pair => [Math.abs(value) % 5, key];
const isEven = ([, value]: Pair) => value % 2 === 0;

/** Each operation on an RDD, with a number of partitions, and on a plain array. */
const OPERATIONS: Record<string, [(rdd: Pairs, n: number) => Pairs, (pairs: Pair[]) => Pair[]]> = {
  map: [(rdd) => rdd.map(swap), (pairs) => pairs.map(swap)],
  mapAsync: [(rdd, n) => rdd.mapAsync(async (pair) => swap(pair), { concurrency: n }), (pairs) => pairs.map(swap)],
  mapPartitions: [(rdd) => rdd.mapPartitions((pairs) => [...pairs].map(swap)), (pairs) => pairs.map(swap)],
  filter: [(rdd) => rdd.filter(isEven), (pairs) => pairs.filter(isEven)],
  flatMap: [(rdd) => rdd.flatMap((pair) => [pair, swap(pair)]), (pairs) => pairs.flatMap((pair) => [pair, swap(pair)])],
  localCheckpoint: [(rdd) => rdd.localCheckpoint(), (pairs) => pairs],
  distinct: [(rdd, n) => rdd.distinct(n), unique],
  reduceByKey: [(rdd, n) => rdd.reduceByKey(add, n), (pairs) => byKey(pairs, sum)],
  aggregateByKey: [
    (rdd) => rdd.aggregateByKey(0, (count) => count + 1, add),
    (pairs) => byKey(pairs, (values) => values.length),
  ],
  groupByKey: [(rdd, n) => rdd.groupByKey(n).mapValues(sum), (pairs) => byKey(pairs, sum)],
  cogroup: [
    (rdd, n) => rdd.cogroup(other(n)).mapValues((sides) => sum(sides.flat())),
    (pairs) => byKey([...pairs, ...OTHER], sum),
  ],
  join: [(rdd, n) => rdd.join(other(2), n).mapValues(merged), (pairs) => joined(pairs, false, false)],
  leftOuterJoin: [(rdd, n) => rdd.leftOuterJoin(other(n)).mapValues(merged), (pairs) => joined(pairs, true, false)],
  rightOuterJoin: [
    (rdd, n) => rdd.rightOuterJoin(other(1).partitionBy(n)).mapValues(merged),
    (pairs) => joined(pairs, false, true),
  ],
  fullOuterJoin: [(rdd, n) => rdd.fullOuterJoin(other(n)).mapValues(merged), (pairs) => joined(pairs, true, true)],
  selfJoin: [
    (rdd) => rdd.join(rdd.reduceByKey(add)).mapValues(merged),
    (pairs) => pairs.map(([key, value]) => [key, merged([value, sum(valuesOf(pairs, key))])]),
  ],
  union: [(rdd, n) => rdd.union(other(1).partitionBy(n)), (pairs) => [...pairs, ...OTHER]],
  subtract: [(rdd, n) => rdd.subtract(other(n)), (pairs) => pairs.filter((pair) => !isInOther(pair))],
  subtractByKey: [
    (rdd, n) => rdd.subtractByKey(other(n)),
    (pairs) => pairs.filter(([key]) => valuesOf(OTHER, key).length === 0),
  ],
  intersection: [(rdd, n) => rdd.intersection(other(n)), (pairs) => unique(pairs).filter(isInOther)],
  rank: [
    (rdd, n) =>
      rdd
        .sortBy((pair) => pair, true, n)
        .zipWithIndex()
        .map(([[key], index]) => [key, index]),
    (pairs) => sorted(pairs).map(([key], index) => [key, index]),
  ],
  randomSplit: [(rdd, n) => sc.union(rdd.randomSplit([1, 2], n)), same],
  sortByKey: [(rdd, n) => rdd.sortByKey(false, n), same],
  sortWithin: [(rdd, n) => rdd.repartitionAndSortWithinPartitions(n), same],
  partitionBy: [(rdd, n) => rdd.partitionBy(n, (key) => key * 3), same],
  repartition: [(rdd, n) => rdd.repartition(n), same],
  coalesce: [(rdd, n) => rdd.coalesce(n), same],
  cache: [(rdd) => rdd.mapValues((value) => value).cache(), same],
  persistToDisk: [(rdd) => rdd.mapValues((value) => value).persist(StorageLevel.DISK_ONLY), same],
};

type Fault = "none" | "throw" | "die";
const struck = { throw: new Set<string>(), die: new Set<string>() };

/** Strikes once, at the first task that meets a key of `parity`, which may have passed elements on by then. */
function withFault(rdd: Pairs, fault: Exclude<Fault, "none">, parity: number) {
  const marker = join(dir, `${fault}-${struck[fault].size}`);
  struck[fault].add(marker);
  return rdd.filter(([key]) => {
    if (key % 2 !== parity || !isFirstTime(marker)) return true;
    if (fault === "die") process.exit(1);
    throw new Error("injected");
  });
}

function isFirstTime(marker: string) {
  try {
    writeFileSync(marker, "", { flag: "wx" });
    return true;
  } catch {
    return false;
  }
}

const partitions = fc.integer({ min: 1, max: 5 });
const step = fc.record({
  name: fc.constantFrom(...Object.keys(OPERATIONS)),
  n: partitions,
  fault: fc.oneof(
    { arbitrary: fc.constant<Fault>("none"), weight: 14 },
    { arbitrary: fc.constant<Fault>("throw"), weight: 6 },
    { arbitrary: fc.constant<Fault>("die"), weight: 1 },
  ),
});

it("gives what plain arrays give, for any chain and partitions, while tasks fail and workers die", async () => {
  const data = fc.array(fc.tuple(fc.nat(5), fc.nat(4)), { maxLength: 40, size: "max" });
  const agrees = fc.asyncProperty(
    data,
    partitions,
    fc.array(step, { minLength: 2, maxLength: 7 }),
    async (pairs, slices, steps) => {
      let [rdd, expected] = [sc.parallelize(pairs, slices), pairs];
      for (const { name, n, fault } of steps) {
        const [onRdd, onArray] = OPERATIONS[name];
        [rdd, expected] = [onRdd(rdd, n), onArray(expected)];
        if (fault !== "none") rdd = withFault(rdd, fault, n % 2);
      }
      const counted = sc.accumulator(0);
      const [collected] = await Promise.all([rdd.collect(), rdd.foreach(() => counted.add(1))]);
      expect(sorted(collected)).toEqual(sorted(expected));
      expect(counted.value).toBe(expected.length);
      expect(await rdd.lookup(1).then((values) => values.toSorted((a, b) => a - b))).toEqual(
        valuesOf(sorted(expected), 1),
      );
    },
  );
  await fc.assert(agrees, { seed: Number(process.env.SEED ?? 11), numRuns: Number(process.env.RUNS ?? 50) });
  for (const markers of Object.values(struck))
    expect([...markers].filter((marker) => !isFirstTime(marker)).length).toBeGreaterThan(3);
});
