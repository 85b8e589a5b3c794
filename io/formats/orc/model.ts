// The numbers that the ORC specification gives to its enumerations and to the fields of its messages.
import type { DataType } from "../../../sql/types/data-type.js";

export const MAGIC = "ORC";
export const CODECS = ["none", "zlib", "snappy", "lzo", "lz4", "zstd", "brotli"] as const;
export type Codec = "none" | "zlib" | "snappy" | "lz4" | "zstd";

export const Kind = {
  boolean: 0,
  byte: 1,
  short: 2,
  int: 3,
  long: 4,
  float: 5,
  double: 6,
  string: 7,
  binary: 8,
  timestamp: 9,
  list: 10,
  map: 11,
  struct: 12,
  union: 13,
  decimal: 14,
  date: 15,
  varchar: 16,
  char: 17,
  instant: 18,
} as const;
export const Stream = { present: 0, data: 1, length: 2, dictionary: 3, secondary: 5 } as const;
export const Encoding = { direct: 0, dictionary: 1, directV2: 2, dictionaryV2: 3 } as const;
export const Calendar = { julian: 1, proleptic: 2 } as const;
export const Run = { shortRepeat: 0, direct: 1, patchedBase: 2, delta: 3 } as const;

export const PostScript = {
  footerLength: 1,
  codec: 2,
  blockSize: 3,
  version: 4,
  metadataLength: 5,
  writerVersion: 6,
  magic: 8000,
} as const;
export const Footer = {
  headerLength: 1,
  contentLength: 2,
  stripes: 3,
  types: 4,
  rows: 6,
  statistics: 7,
  indexStride: 8,
  writer: 9,
  encryption: 10,
  calendar: 11,
  software: 12,
} as const;
export const StripeInfo = { offset: 1, indexLength: 2, dataLength: 3, footerLength: 4, rows: 5 } as const;
export const StripeFooter = { streams: 1, encodings: 2, zone: 3 } as const;
export const StreamInfo = { kind: 1, column: 2, length: 3 } as const;
export const EncodingInfo = { kind: 1, dictionarySize: 2 } as const;
export const TypeInfo = { kind: 1, children: 2, names: 3, precision: 5, scale: 6, attributes: 7 } as const;
export const Attribute = { key: 1, value: 2 } as const;
export const Statistics = {
  values: 1,
  integer: 2,
  double: 3,
  string: 4,
  decimal: 6,
  date: 7,
  timestamp: 9,
  hasNull: 10,
} as const;
export const Bound = { min: 1, max: 2, minUtc: 3, maxUtc: 4 } as const;
/** The only field of the metadata, which lists stripes, and of each of those, which lists columns. */
export const ENTRIES = 1;

/** The first writer versions whose statistics of strings and of decimals are right. */
export const SOUND_STRINGS_VERSION = 1;
export const SOUND_DECIMALS_VERSION = 7;

export const LONGEST_RUN = 512;
/** The widths in bits that a run's five-bit code stands for. */
export const WIDTHS: readonly number[] = [
  ...Array.from({ length: 24 }, (_, i) => i + 1),
  26,
  28,
  30,
  32,
  40,
  48,
  56,
  64,
];

/** A node of a file's schema. Ids count the nodes depth first. */
export interface Column {
  readonly id: number;
  readonly kind: number;
  readonly type: DataType;
  readonly children: readonly Column[];
}

export interface Stripe {
  readonly offset: number;
  readonly indexLength: number;
  readonly dataLength: number;
  readonly footerLength: number;
  readonly rows: number;
}
