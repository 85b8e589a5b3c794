/** Numbers that can be read by their rank in Spark's order, where NaN is last. */
export interface Ranked {
  readonly size: number;
  at(rank: number): number;
}

/** Reading more ranks than this is cheaper after one sort. */
const MOST_SELECTIONS = 8;
/** The most doubles that V8 keeps on its own heap, where they are far cheaper to allocate. */
const FIRST_CAPACITY = 8;
/** Under this size an allocation costs more than the room that it wastes, so a list grows faster. */
const SMALL_LIST = 2048;

/** A growing list of doubles outside the JavaScript heap. */
export class DoubleList {
  constructor(
    public values: Float64Array = new Float64Array(FIRST_CAPACITY),
    public size = 0,
  ) {}

  static fromBytes(bytes: Uint8Array): DoubleList {
    const aligned = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
    const size = bytes.length / 8;
    return new DoubleList(new Float64Array(aligned.buffer, aligned.byteOffset, size), size);
  }

  toBytes(): Uint8Array {
    return new Uint8Array(this.values.buffer, this.values.byteOffset, this.size * 8);
  }

  push(value: number): this {
    if (this.size === this.values.length) this.grow(1);
    this.values[this.size++] = value;
    return this;
  }

  pushAll({ values, size }: DoubleList): this {
    if (this.size + size > this.values.length) this.grow(size);
    this.values.set(size === values.length ? values : values.subarray(0, size), this.size);
    this.size += size;
    return this;
  }

  sorted(): Float64Array {
    return this.values.subarray(0, this.size).sort();
  }

  /** Reorders the list as ranks are read. `reads` is about how many will be. */
  ranked(reads: number): Ranked {
    if (reads <= MOST_SELECTIONS) return new Selection(this.values, this.size);
    const sorted = this.sorted();
    return { size: this.size, at: (rank) => sorted[rank] };
  }

  private grow(more: number): void {
    const larger = new Float64Array(Math.max(this.size + more, this.size * (this.size < SMALL_LIST ? 4 : 2)));
    larger.set(this.values);
    this.values = larger;
  }
}

/** Quickselect, which finds a rank in linear time. Each rank that it has put in place narrows the next search. */
class Selection implements Ranked {
  private readonly placed: number[] = [];
  private readonly firstNaN: number;

  constructor(
    private readonly values: Float64Array,
    readonly size: number,
  ) {
    this.firstNaN = moveNaNsLast(values, size);
  }

  at(rank: number): number {
    if (rank >= this.firstNaN) return Number.NaN;
    let low = 0;
    let high = this.firstNaN - 1;
    for (const known of this.placed) {
      if (known <= rank) low = Math.max(low, known + 1);
      if (known >= rank) high = Math.min(high, known - 1);
    }
    if (rank === low) placeLeast(this.values, low, high);
    else place(this.values, rank, low, high);
    this.placed.push(rank);
    return this.values[rank];
  }
}

function moveNaNsLast(values: Float64Array, size: number): number {
  let end = size;
  for (let i = size - 1; i >= 0; i--) {
    if (!Number.isNaN(values[i])) continue;
    values[i] = values[--end];
    values[end] = Number.NaN;
  }
  return end;
}

function placeLeast(values: Float64Array, low: number, high: number): void {
  let least = low;
  for (let i = low + 1; i <= high; i++) if (values[i] < values[least]) least = i;
  const value = values[least];
  values[least] = values[low];
  values[low] = value;
}

function place(values: Float64Array, rank: number, from: number, to: number): void {
  let low = from;
  let high = to;
  while (low < high) {
    const pivot = values[low + Math.floor(Math.random() * (high - low + 1))];
    const less = gatherBelow(values, low, high, pivot);
    if (rank < less) high = less - 1;
    else if (less > low) low = less;
    else {
      // The pivot is the least value, so its copies are set aside to make progress.
      low = gatherEqual(values, low, high, pivot);
      if (rank < low) return;
    }
  }
}

/** Moves the values under the pivot to the front, and gives their end. It has no branch to mispredict. */
function gatherBelow(values: Float64Array, low: number, high: number, pivot: number): number {
  let end = low;
  for (let i = low; i <= high; i++) {
    const value = values[i];
    values[i] = values[end];
    values[end] = value;
    end += Number(value < pivot);
  }
  return end;
}

function gatherEqual(values: Float64Array, low: number, high: number, pivot: number): number {
  let end = low;
  for (let i = low; i <= high; i++) {
    const value = values[i];
    if (value !== pivot) continue;
    values[i] = values[end];
    values[end++] = value;
  }
  return end;
}
