import { damaged } from "../../../binary/damage.js";
import type { PositionedFile } from "../../../binary/positioned-file.js";
import type { Inflate } from "../compression.js";
import { type Column, Encoding, EncodingInfo, Stream, StreamInfo, type Stripe, StripeFooter } from "../model.js";
import { Message } from "../protobuf.js";
import { IntegerDecoder } from "./integers.js";

interface Place {
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

const VALUE_STREAMS = new Set<number>(Object.values(Stream));
/** Streams that lie closer than this are fetched in one read. */
const LARGEST_GAP = 64 * 1024;

/** The decompressed streams of some columns of one stripe. */
export class StripeStreams {
  private readonly streams = new Map<string, Uint8Array>();
  private readonly encodings: readonly Message[];
  readonly zone: string | undefined;

  private constructor(footer: Message) {
    this.encodings = footer.messages(StripeFooter.encodings);
    this.zone = footer.text(StripeFooter.zone) || undefined;
  }

  static async fetch(
    file: PositionedFile,
    stripe: Stripe,
    columns: readonly Column[],
    inflate: Inflate,
  ): Promise<StripeStreams> {
    const footerStart = stripe.offset + stripe.indexLength + stripe.dataLength;
    const footer = new Message(inflate(await file.read(footerStart, stripe.footerLength)));
    const fetched = new StripeStreams(footer);
    const places = placesOf(footer, stripe.offset, footerStart, idsOf(columns));
    for (let first = 0, last = 0; first < places.length; first = ++last) {
      while (last + 1 < places.length && places[last + 1].start - places[last].end < LARGEST_GAP) last++;
      const base = places[first].start;
      const bytes = await file.read(base, places[last].end - base);
      for (const { key, start, end } of places.slice(first, last + 1)) {
        fetched.streams.set(key, inflate(bytes.subarray(start - base, end - base)));
      }
    }
    return fetched;
  }

  /** A writer may leave out a stream that is empty. */
  bytes({ id }: Column, kind: number): Uint8Array {
    return this.streams.get(`${id} ${kind}`) ?? new Uint8Array(0);
  }

  integers(column: Column, kind: number, isSigned: boolean): IntegerDecoder {
    return new IntegerDecoder(this.bytes(column, kind), isSigned, this.encodingOf(column) >= Encoding.directV2);
  }

  /** `undefined` where the column has no dictionary. */
  dictionarySize(column: Column): number | undefined {
    const encoding = this.encodingOf(column);
    if (encoding !== Encoding.dictionary && encoding !== Encoding.dictionaryV2) return undefined;
    return this.encodings[column.id].count(EncodingInfo.dictionarySize) ?? 0;
  }

  private encodingOf({ id }: Column): number {
    if (id >= this.encodings.length) damaged("a stripe lacks a column");
    return this.encodings[id].count(EncodingInfo.kind) ?? Encoding.direct;
  }
}

function idsOf(columns: readonly Column[], ids = new Set<number>()): Set<number> {
  for (const { id, children } of columns) idsOf(children, ids.add(id));
  return ids;
}

function placesOf(footer: Message, from: number, to: number, ids: ReadonlySet<number>): Place[] {
  const places: Place[] = [];
  let end = from;
  for (const stream of footer.messages(StripeFooter.streams)) {
    const [kind, id] = [stream.count(StreamInfo.kind) ?? 0, stream.count(StreamInfo.column) ?? 0];
    const start = end;
    end += stream.count(StreamInfo.length) ?? 0;
    if (ids.has(id) && VALUE_STREAMS.has(kind)) places.push({ key: `${id} ${kind}`, start, end });
  }
  if (end !== to) damaged("the streams of a stripe do not add up to its size");
  return places;
}
