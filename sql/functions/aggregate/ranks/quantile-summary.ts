import { compareDoubles } from "../../../types/compare.js";
import { DoubleList } from "./double-list.js";

/** Values wait until there are this many, and are then sorted and taken in together. Spark uses the same size. */
const BUFFER_SIZE = 50_000;

/** A sample is three numbers: a value, the rows since the sample before, and how far its rank may be above that. */
const WIDTH = 3;
const GAP = 1;
const SLACK = 2;

/** Greenwald and Khanna's summary, which gives any quantile to within `error` of its rank in little memory. */
export class QuantileSummary {
  private readonly waiting = new DoubleList();

  constructor(
    private readonly error: number,
    private samples = new DoubleList(),
    private count = 0,
  ) {}

  get isEmpty(): boolean {
    return this.count + this.waiting.size === 0;
  }

  add(value: number): this {
    if (this.waiting.push(value).size >= BUFFER_SIZE) this.settle();
    return this;
  }

  /** Lists of samples are replaced and never changed, so two summaries may share one. */
  merge(other: QuantileSummary): this {
    const [theirs, theirCount] = other.parts();
    const [ours, ourCount] = this.parts();
    this.count += theirCount;
    if (ourCount === 0) this.samples = theirs;
    else if (theirCount > 0) this.compress(interleaved(ours, theirs, this.slack(theirCount), this.slack(ourCount)));
    return this;
  }

  parts(): [samples: DoubleList, count: number] {
    this.settle();
    return [this.samples, this.count];
  }

  quantile(fraction: number): number {
    const [{ values, size }, count] = this.parts();
    if (fraction <= this.error) return values[0];
    const last = size - WIDTH;
    if (fraction >= 1 - this.error) return values[last];
    let widest = 0;
    for (let at = 0; at < size; at += WIDTH) widest = Math.max(widest, values[at + GAP] + values[at + SLACK]);
    const tolerance = Math.floor(widest / 2);
    const rank = Math.ceil(fraction * count);
    for (let at = 0, least = 0; at < last; at += WIDTH) {
      least += values[at + GAP];
      if (least + values[at + SLACK] - tolerance <= rank && rank <= least + tolerance) return values[at];
    }
    return values[last];
  }

  private slack(count: number): number {
    return Math.floor(2 * this.error * count);
  }

  private settle(): void {
    if (this.waiting.size === 0) return;
    const arrivals = this.waiting.sorted();
    const { values, size } = this.samples;
    const all = new DoubleList(new Float64Array(size + arrivals.length * WIDTH));
    let at = 0;
    for (let i = 0; i < arrivals.length; i++) {
      for (; at < size && compareDoubles(values[at], arrivals[i]) <= 0; at += WIDTH) copySample(values, at, all, 0);
      const isExtreme = all.size === 0 || (at === size && i === arrivals.length - 1);
      this.count++;
      all.push(arrivals[i]).push(1);
      all.push(isExtreme ? 0 : this.slack(this.count));
    }
    for (; at < size; at += WIDTH) copySample(values, at, all, 0);
    this.waiting.size = 0;
    this.compress(all);
  }

  /** From the top down, a sample joins the one above it while the error allows. The least value always stays. */
  private compress({ values, size }: DoubleList): void {
    const limit = 2 * this.error * this.count;
    let kept = size - WIDTH;
    for (let at = kept - WIDTH; at >= 0; at -= WIDTH) {
      if (at > 0 && values[at + GAP] + values[kept + GAP] + values[kept + SLACK] < limit) {
        values[kept + GAP] += values[at + GAP];
        continue;
      }
      kept -= WIDTH;
      for (let part = 0; part < WIDTH; part++) values[kept + part] = values[at + part];
    }
    this.samples = new DoubleList(values.slice(kept, size), size - kept);
  }
}

function copySample(values: Float64Array, at: number, target: DoubleList, moreSlack: number): void {
  target.push(values[at]).push(values[at + GAP]);
  target.push(values[at + SLACK] + moreSlack);
}

/** A sample that falls among the other list's becomes less sure of its rank by that list's slack. */
function interleaved(left: DoubleList, right: DoubleList, leftSlack: number, rightSlack: number): DoubleList {
  const all = new DoubleList(new Float64Array(left.size + right.size));
  for (let l = 0, r = 0; l < left.size || r < right.size; ) {
    if (r === right.size || (l < left.size && compareDoubles(left.values[l], right.values[r]) < 0)) {
      copySample(left.values, l, all, r > 0 && r < right.size ? leftSlack : 0);
      l += WIDTH;
    } else {
      copySample(right.values, r, all, l > 0 && l < left.size ? rightSlack : 0);
      r += WIDTH;
    }
  }
  return all;
}
