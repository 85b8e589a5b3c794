import { compareDoubles } from "../../types/compare.js";
import { arrayType, DOUBLE, field, INT, structType } from "../../types/data-type.js";
import type { Exact, Value } from "../../types/value.js";
import { castTo } from "../coerce.js";
import { type Accumulator, aggregate, type CallSite } from "../definition.js";
import { literalAt } from "../steps.js";
import { mismatch } from "../type-errors.js";
import { acceptedType, expectArity } from "../type-rules.js";
import { fromDoubleOf, measurableArgument, toDoubleOf } from "./as-double.js";

const LEAST_BINS = 2;
const MULTIPLIER = 0x5deece66dn;
/** Spark breaks ties with `java.util.Random` from this seed. */
const SEED = 31183n;

/** Ben-Haim and Tom-Tov's streaming histogram: when there is a bin too many, the two nearest become one. */
class Histogram {
  private random = SEED ^ MULTIPLIER;

  constructor(
    private readonly most: number,
    public centres: number[] = [],
    public heights: number[] = [],
  ) {}

  add(value: number): this {
    const { centres, heights } = this;
    let bin = 0;
    for (let end = centres.length; bin < end; ) {
      const middle = (bin + end) >>> 1;
      if (compareDoubles(centres[middle], value) < 0) bin = middle + 1;
      else end = middle;
    }
    if (centres[bin] === value) {
      heights[bin]++;
      return this;
    }
    insert(centres, bin, value);
    insert(heights, bin, 1);
    return this.trim();
  }

  merge(later: Histogram): this {
    const centres = this.centres.concat(later.centres);
    const heights = this.heights.concat(later.heights);
    const order = [...centres.keys()].sort((a, b) => compareDoubles(centres[a], centres[b]));
    this.centres = order.map((bin) => centres[bin]);
    this.heights = order.map((bin) => heights[bin]);
    return this.trim();
  }

  private trim(): this {
    const { centres, heights } = this;
    while (centres.length > this.most) {
      const bin = this.nearestPair();
      const height = heights[bin] + heights[bin + 1];
      centres[bin] = centres[bin] * (heights[bin] / height) + (centres[bin + 1] / height) * heights[bin + 1];
      heights[bin] = height;
      remove(centres, bin + 1);
      remove(heights, bin + 1);
    }
    return this;
  }

  private nearestPair(): number {
    const { centres } = this;
    let nearest = 0;
    let ties = 1;
    for (let bin = 1; bin < centres.length - 1; bin++) {
      const gap = centres[bin + 1] - centres[bin];
      const least = centres[nearest + 1] - centres[nearest];
      if (gap < least) ties = 1;
      if (gap < least || (gap === least && this.nextDouble() <= 1 / ++ties)) nearest = bin;
    }
    return nearest;
  }

  private nextDouble(): number {
    return (this.nextBits(26n) * 2 ** 27 + this.nextBits(27n)) / 2 ** 53;
  }

  private nextBits(count: bigint): number {
    this.random = BigInt.asUintN(48, this.random * MULTIPLIER + 11n);
    return Number(this.random >> (48n - count));
  }
}

function insert(list: number[], position: number, value: number): void {
  for (let i = list.push(value) - 1; i > position; i--) list[i] = list[i - 1];
  list[position] = value;
}

function remove(list: number[], position: number): void {
  for (let i = position + 1; i < list.length; i++) list[i - 1] = list[i];
  list.pop();
}

function histogram(site: CallSite): Accumulator<Histogram> {
  const most = literalAt(site, 1) as number;
  const toDouble = toDoubleOf(site.args[0].type);
  const fromDouble = fromDoubleOf(site.args[0].type);
  return {
    stateType: arrayType(arrayType(DOUBLE, false), false),
    initial: () => new Histogram(most),
    update: (bins, value: Exact) => bins.add(toDouble(value)),
    merge: (bins, later) => bins.merge(later),
    finish: ({ centres, heights }) =>
      centres.length === 0 ? null : centres.map((centre, bin): Value => [fromDouble(centre), heights[bin]]),
    save: ({ centres, heights }) => [centres, heights],
    load: (saved) => new Histogram(most, ...(saved as [number[], number[]])),
  };
}

export const histogram_numeric = aggregate({
  summary: "An approximate histogram with at most so many bins, each a centre `x` and a height `y`.",
  signature(args, context) {
    expectArity(args, context, 2);
    const type = measurableArgument(args, context);
    const count = castTo(args[1], acceptedType(args, 1, [INT], context), context.settings);
    const bins = (context.fold(count)?.value ?? null) as number | null;
    if (bins === null) throw mismatch("UNEXPECTED_NULL", "the number of bins must not be null", context);
    if (bins < LEAST_BINS) throw mismatch("VALUE_OUT_OF_RANGE", `there must be at least ${LEAST_BINS} bins`, context);
    return { parameters: [type, INT], returns: arrayType(structType([field("x", type), field("y", DOUBLE)])) };
  },
  constants: [1],
  prepare: histogram,
  example: ["SELECT histogram_numeric(x, 2) FROM VALUES (2), (4), (30) AS t(x)", "[{3, 2.0}, {30, 1.0}]"],
});
