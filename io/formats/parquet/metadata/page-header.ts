import { damaged } from "../../../binary/damage.js";
import { type CompactReader, Wire } from "./compact-reader.js";
import { Encoding, PageType } from "./model.js";

export interface PageHeader {
  type: number;
  uncompressedSize: number;
  size: number;
  checksum: number | undefined;
  /** Nulls and empty lists count too. */
  entries: number;
  encoding: number;
  definitionEncoding: number;
  repetitionEncoding: number;
  /** Version 2 keeps its levels in front of the compressed part. */
  definitionSize: number;
  repetitionSize: number;
  isCompressed: boolean;
}

type Slot = Exclude<keyof PageHeader, "isCompressed">;

/** Where the integer fields of each struct go, by field id. */
const PAGE_SLOTS: Record<number, Slot> = { 1: "type", 2: "uncompressedSize", 3: "size", 4: "checksum" };
const DETAIL_SLOTS: Record<number, Record<number, Slot>> = {
  5: { 1: "entries", 2: "encoding", 3: "definitionEncoding", 4: "repetitionEncoding" },
  7: { 1: "entries", 2: "encoding" },
  8: { 1: "entries", 4: "encoding", 5: "definitionSize", 6: "repetitionSize" },
};
const IS_COMPRESSED_FIELD = 7;

/** Reads the few fields that decoding needs, so that a worker never pays for loading the Thrift definitions. */
export function readPageHeader(reader: CompactReader): PageHeader {
  const header: PageHeader = {
    type: -1,
    uncompressedSize: -1,
    size: -1,
    checksum: undefined,
    entries: 0,
    encoding: Encoding.plain,
    definitionEncoding: Encoding.rle,
    repetitionEncoding: Encoding.rle,
    definitionSize: 0,
    repetitionSize: 0,
    isCompressed: true,
  };
  readFields(reader, header, PAGE_SLOTS);
  const levelSize = header.definitionSize + header.repetitionSize;
  if (header.type < PageType.data || header.entries < 0 || header.uncompressedSize < levelSize) {
    damaged("a page header has impossible sizes");
  }
  return header;
}

function readFields(reader: CompactReader, header: PageHeader, slots: Record<number, Slot>): void {
  for (let id = reader.nextField(0); id !== 0; id = reader.nextField(id)) {
    const { wire } = reader;
    if (wire === Wire.i32 && id in slots) header[slots[id]] = reader.zigzag();
    else if (wire === Wire.struct && slots === PAGE_SLOTS && id in DETAIL_SLOTS) {
      readFields(reader, header, DETAIL_SLOTS[id]);
    } else if (wire === Wire.false && id === IS_COMPRESSED_FIELD) header.isCompressed = false;
    else reader.skipValue(wire);
  }
}
