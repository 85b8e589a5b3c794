import { viewOf } from "../../../columns/bytes.js";
import { damaged } from "../../../binary/damage.js";
import { allocate, allocateInts, bytesOf, copyOf } from "../../../binary/memory.js";
import { Encoding, Physical } from "../metadata/model.js";
import type { Leaf } from "../schema/leaf.js";
import { Cursor } from "../../../binary/cursor.js";
import { decodeDeltaIntegers, decodeDeltaLengths, decodeDeltaStrings } from "./delta.js";
import type { Stored } from "../../typed/stored.js";

/**
 * All the values of a page that does not use a dictionary, in memory of their own. `limit` counts the page's nulls
 * too, so the data says how many values there are.
 */
export function decodeValues(data: Uint8Array, encoding: number, leaf: Leaf, limit: number): Stored {
  const { physical, width } = leaf;
  const isInteger = physical === Physical.int32 || physical === Physical.int64;
  const isBytes = physical === Physical.byteArray || physical === Physical.fixedBytes;
  if (encoding === Encoding.plain) return decodePlain(copyOf(data), leaf, limit);
  if (encoding === Encoding.byteStreamSplit && width > 0) return joinStreams(data, width);
  if (encoding === Encoding.deltaBinaryPacked && isInteger) {
    const bytes = bytesOf(decodeDeltaIntegers(new Cursor(data), width === 4 ? 1 : 2, limit));
    return { form: "fixed", length: bytes.length / width, bytes };
  }
  if (isBytes && (encoding === Encoding.deltaLengthByteArray || encoding === Encoding.deltaByteArray)) {
    const decode = encoding === Encoding.deltaByteArray ? decodeDeltaStrings : decodeDeltaLengths;
    const values = decode(new Cursor(data), limit);
    if (physical === Physical.byteArray) return values;
    if (values.bytes.length !== values.length * width) damaged("values of a fixed length have another");
    return { form: "fixed", length: values.length, bytes: values.bytes };
  }
  return damaged(`a page has encoding ${encoding}, which is unknown for its type`);
}

function decodePlain(bytes: Uint8Array, { physical, width }: Leaf, limit: number): Stored {
  if (physical === Physical.byteArray) return findStrings(bytes, Math.min(limit, bytes.length >> 2));
  const length = physical === Physical.boolean ? bytes.length * 8 : Math.floor(bytes.length / width);
  return { form: "fixed", length: Math.min(length, limit), bytes };
}

/** Each string follows its length, and stays where it is. */
function findStrings(bytes: Uint8Array, limit: number): Stored {
  const view = viewOf(bytes);
  const bounds = allocateInts(limit * 2);
  const size = bytes.length;
  let length = 0;
  for (let at = 4; length < limit && at <= size; length++) {
    const count = view.getInt32(at - 4, true);
    if (count < 0 || count > size - at) damaged("a string runs past its page");
    bounds[length] = at;
    bounds[limit + length] = at + count;
    at += count + 4;
  }
  const [starts, ends] = [bounds.subarray(0, length), bounds.subarray(limit, limit + length)];
  return { form: "ranges", length, bytes, starts, ends };
}

/** BYTE_STREAM_SPLIT: the first bytes of all values, then the second bytes, and so on. */
function joinStreams(data: Uint8Array, width: number): Stored {
  if (data.length % width !== 0) damaged("a page's byte streams differ in length");
  const length = data.length / width;
  const bytes = allocate(data.length);
  for (let stream = 0; stream < width; stream++) {
    for (let i = 0, from = stream * length; i < length; i++) bytes[i * width + stream] = data[from + i];
  }
  return { form: "fixed", length, bytes };
}
