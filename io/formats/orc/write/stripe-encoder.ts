import { isFloating } from "../../../../sql/types/data-type.js";
import type { Exact } from "../../../../sql/types/value.js";
import type { Zone } from "../../../../sql/types/zone.js";
import { bytesOf } from "../../../binary/memory.js";
import { Sink } from "../../../binary/sink.js";
import { asRanges, concat } from "../../../columns/concat.js";
import { readerOf } from "../../../columns/reader.js";
import { slice } from "../../../columns/slice.js";
import { take } from "../../../columns/take.js";
import {
  type BytesVector,
  type DictionaryVector,
  isValid,
  type Vector,
  type WordsVector,
} from "../../../columns/vector.js";
import { readInt64, writeExact } from "../../../columns/words.js";
import { compareBytes } from "../../typed/byte-order.js";
import { Dictionary } from "../../typed/dictionary.js";
import type { Deflate } from "../compression.js";
import { type Column, Encoding, EncodingInfo, Kind, Stream, StreamInfo, StripeFooter } from "../model.js";
import { MessageWriter } from "../protobuf.js";
import { reverseBits } from "../read/byte-runs.js";
import { timeEncoder } from "../time.js";
import { encodeByteRuns, encodeIntegers } from "./runs.js";
import { boundsOf, type Summary } from "./statistics.js";

/** Kinds without integer runs, which readers accept only under the first version's name. */
const WITHOUT_INTEGERS = new Set<number>([Kind.struct, Kind.boolean, Kind.byte, Kind.float, Kind.double]);
/** Strings get a dictionary if, among the first ones, no more than this share differ. */
const MOST_DISTINCT = 0.8;
const SAMPLE_ROWS = 10_000;

/** Encodes the columns of one stripe, which are added in the order of their ids. */
export class StripeEncoder {
  readonly output = new Sink();
  readonly footer = new MessageWriter();
  readonly summaries: Summary[] = [];

  constructor(
    private readonly deflate: Deflate,
    private readonly zone: Zone,
  ) {
    this.footer.sized(StripeFooter.zone, zone.id);
  }

  add(column: Column, vector: Vector): void {
    const present = withoutNulls(vector);
    const { length } = present;
    const hasNull = length < vector.length;
    if (hasNull && vector.validity) this.bits(column, Stream.present, vector.validity, vector.length);
    this.summaries.push({ values: length, hasNull, bounds: boundsOf(present) });
    const dictionarySize = this.values(column, present);
    const direct = WITHOUT_INTEGERS.has(column.kind) ? Encoding.direct : Encoding.directV2;
    const encoding = new MessageWriter().count(EncodingInfo.kind, dictionarySize ? Encoding.dictionaryV2 : direct);
    if (dictionarySize) encoding.count(EncodingInfo.dictionarySize, dictionarySize);
    this.footer.sized(StripeFooter.encodings, encoding);
    childrenOf(present).forEach((child, i) => this.add(column.children[i], child));
  }

  /** Gives the size of the dictionary, or 0 if there is none. */
  private values(column: Column, present: Vector): number {
    const { length } = present;
    if (present.layout === "bytes" || present.layout === "dictionary") return this.strings(column, present);
    if (present.layout === "bits") this.bits(column, Stream.data, present.bits, length);
    if (present.layout === "words") this.words(column, present);
    if (present.layout === "list") this.lengths(column, present.offsets, present.offsets.subarray(1), length);
    if (present.layout !== "number") return 0;
    const values = present.values.subarray(0, length);
    if (isFloating(column.type)) this.stream(column, Stream.data, bytesOf(values));
    else if (column.kind === Kind.byte) this.stream(column, Stream.data, encodeByteRuns(bytesOf(values)));
    else this.stream(column, Stream.data, encodeIntegers(widened(values), true));
    return 0;
  }

  private words(column: Column, present: WordsVector): void {
    const { type, length } = present;
    if (type.kind === "decimal") {
      const [read, digits] = [readerOf(present), new Sink()];
      for (let row = 0; row < length; row++) digits.exactZigzag(read(row) as Exact);
      this.stream(column, Stream.data, digits.contents());
      this.stream(column, Stream.secondary, encodeIntegers(widened(new Int8Array(length).fill(type.scale)), true));
    } else if (type.kind === "timestamp") {
      const encode = timeEncoder(this.zone);
      const [wholes, fractions] = [new Int32Array(length * 2), new Int32Array(length * 2)];
      for (let at = 0; at < length * 2; at += 2) {
        const { seconds, packedNanos } = encode(readInt64(present.words, at));
        writeExact(wholes, at, 2, seconds);
        writeExact(fractions, at, 2, packedNanos);
      }
      this.stream(column, Stream.data, encodeIntegers(wholes, true));
      this.stream(column, Stream.secondary, encodeIntegers(fractions, false));
    } else this.stream(column, Stream.data, encodeIntegers(present.words.subarray(0, length * 2), true));
  }

  private strings(column: Column, present: BytesVector | DictionaryVector): number {
    const values = asRanges(present);
    const dictionary = new Dictionary({ width: 0 });
    const sampled = column.kind === Kind.string ? Math.min(values.length, SAMPLE_ROWS) : 0;
    dictionary.encode(present, { ...values, form: "ranges", length: sampled });
    if (sampled === 0 || dictionary.size > sampled * MOST_DISTINCT) {
      this.ranges(column, Stream.data, values);
      return 0;
    }
    const codes = dictionary.encode(present, { ...values, form: "ranges" });
    const { length, bytes, starts, ends } = dictionary.entries();
    // The specification has the entries in order.
    const order = Int32Array.from({ length }, (_, code) => code);
    order.sort((a, b) => compareBytes(bytes, starts[a], ends[a], bytes, starts[b], ends[b], 0));
    const ranks = new Int32Array(length);
    order.forEach((code, rank) => (ranks[code] = rank));
    for (let i = 0; i < codes.length; i++) codes[i] = ranks[codes[i]];
    this.stream(column, Stream.data, encodeIntegers(widened(codes), false));
    this.ranges(column, Stream.dictionary, take({ ...values, length, bytes, starts, ends }, order) as BytesVector);
    return length;
  }

  private ranges(column: Column, kind: number, values: BytesVector): void {
    const { bytes, starts, ends, length } = concat(values.type, [values]) as BytesVector;
    this.stream(column, kind, bytes);
    this.lengths(column, starts, ends, length);
  }

  private lengths(column: Column, starts: Int32Array, ends: Int32Array, count: number): void {
    const words = new Int32Array(count * 2);
    for (let i = 0; i < count; i++) words[i * 2] = ends[i] - starts[i];
    this.stream(column, Stream.length, encodeIntegers(words, false));
  }

  private bits(column: Column, kind: number, bits: Uint8Array, count: number): void {
    this.stream(column, kind, encodeByteRuns(reverseBits(bits.subarray(0, (count + 7) >> 3))));
  }

  private stream({ id }: Column, kind: number, bytes: Uint8Array): void {
    const entry = new MessageWriter().count(StreamInfo.kind, kind).count(StreamInfo.column, id);
    this.footer.sized(StripeFooter.streams, entry.count(StreamInfo.length, this.deflate(bytes, this.output)));
  }
}

function withoutNulls(vector: Vector): Vector {
  if (vector.validity === null) return vector;
  const rows = new Int32Array(vector.length);
  let count = 0;
  for (let row = 0; row < vector.length; row++) if (isValid(vector, row)) rows[count++] = row;
  return take({ ...vector, validity: null }, rows.subarray(0, count));
}

function childrenOf(vector: Vector): readonly Vector[] {
  if (vector.layout === "struct") return vector.children.map((child) => slice(child, 0, vector.length));
  if (vector.layout !== "list") return [];
  const entries = slice(vector.child, vector.offsets[0], vector.offsets[vector.length]);
  return vector.type.kind === "map" ? childrenOf(entries) : [entries];
}

function widened(values: ArrayLike<number>): Int32Array {
  const words = new Int32Array(values.length * 2);
  for (let i = 0; i < values.length; i++) {
    words[i * 2] = values[i];
    words[i * 2 + 1] = values[i] >> 31;
  }
  return words;
}
