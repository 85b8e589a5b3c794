// ORC's run-length encodings: of bytes, and version 2 of integers, without patched runs.
import { Sink } from "../../../binary/sink.js";
import { readInt64 } from "../../../columns/words.js";
import { LONGEST_RUN, Run, WIDTHS } from "../model.js";

const SHORTEST_REPEAT = 3;
const LONGEST_BYTE_REPEAT = 130;
const MOST_BYTE_LITERALS = 128;
/** A shorter repeat is not worth ending a run of literals for. */
const WORTHWHILE_REPEAT = 8;
/** Values that do not straddle bytes unpack faster and compress better. */
const ALIGNED_WIDTHS = [1, 2, 4, 8, 16, 24, 32, 40, 48, 56, 64];

export function encodeByteRuns(bytes: Uint8Array): Uint8Array {
  const output = new Sink();
  const repeatsAt = (at: number): boolean =>
    at + 2 < bytes.length && bytes[at] === bytes[at + 1] && bytes[at] === bytes[at + 2];
  for (let from = 0, to = 0; from < bytes.length; from = to) {
    if (repeatsAt(from)) {
      while (to < bytes.length && to - from < LONGEST_BYTE_REPEAT && bytes[to] === bytes[from]) to++;
      output.byte(to - from - SHORTEST_REPEAT);
      output.byte(bytes[from]);
    } else {
      while (to < bytes.length && to - from < MOST_BYTE_LITERALS && !repeatsAt(to)) to++;
      output.byte(from - to);
      output.append(bytes.subarray(from, to));
    }
  }
  return output.contents();
}

/** Encodes 64-bit integers, given as pairs of words. */
export function encodeIntegers(words: Int32Array, isSigned: boolean): Uint8Array {
  const output = new Sink();
  for (let from = 0; from < words.length; ) {
    const limit = Math.min(words.length, from + LONGEST_RUN * 2);
    const run = words.subarray(from, endOfRun(words, from, limit));
    if (!writeDeltas(run, isSigned, output)) writeDirect(run, isSigned, output);
    from += run.length;
  }
  return output.contents();
}

/** A run is one worthwhile repeat, or all that comes before the next. */
function endOfRun(words: Int32Array, from: number, limit: number): number {
  let repeatStart = from;
  for (let at = from + 2; at <= limit; at += 2) {
    if (at < limit && words[at] === words[at - 2] && words[at + 1] === words[at - 1]) continue;
    if (at - repeatStart >= WORTHWHILE_REPEAT * 2) return repeatStart === from ? at : repeatStart;
    repeatStart = at;
  }
  return limit;
}

const packed = new Int32Array(LONGEST_RUN * 2);

/** Writes a run that only rises or only falls, in steps of less than 31 bits, and tells whether this is one. */
function writeDeltas(run: Int32Array, isSigned: boolean, output: Sink): boolean {
  const count = run.length / 2;
  if (count < SHORTEST_REPEAT) return false;
  const stepAt = (at: number): number =>
    (run[at + 1] - run[at - 1]) * 2 ** 32 + ((run[at] >>> 0) - (run[at - 2] >>> 0));
  const first = stepAt(2);
  let isFixed = true;
  for (let at = 2; at < run.length; at += 2) {
    const step = stepAt(at);
    const size = first < 0 ? -step : step;
    if (size < 0 || size >= 2 ** 31 || (first === 0 && step !== 0)) return false;
    isFixed &&= step === first;
    packed[at - 2] = size;
    packed[at - 1] = 0;
  }
  const later = packed.subarray(2, run.length - 2);
  // The code of one bit means a fixed step here.
  const width = isFixed ? 1 : Math.max(widthOf(later), 2);
  writeHeader(Run.delta, width, count, output);
  const base = readInt64(run, 0);
  if (isSigned) output.exactZigzag(base);
  else output.exactVarint(base < 0 ? BigInt.asUintN(64, BigInt(base)) : base);
  output.zigzag(first);
  if (!isFixed) pack(later, width, output);
  return true;
}

function writeDirect(run: Int32Array, isSigned: boolean, output: Sink): void {
  const values = isSigned ? packed.subarray(0, run.length) : run;
  for (let at = 0; isSigned && at < run.length; at += 2) {
    const sign = run[at + 1] >> 31;
    values[at] = (run[at] << 1) ^ sign;
    values[at + 1] = ((run[at + 1] << 1) | (run[at] >>> 31)) ^ sign;
  }
  const width = widthOf(values);
  writeHeader(Run.direct, width, run.length / 2, output);
  pack(values, width, output);
}

function writeHeader(kind: number, width: number, count: number, output: Sink): void {
  output.byte((kind << 6) | (WIDTHS.indexOf(width) << 1) | ((count - 1) >> 8));
  output.byte(count - 1);
}

function widthOf(words: Int32Array): number {
  let low = 0;
  let high = 0;
  for (let at = 0; at < words.length; at += 2) {
    low |= words[at];
    high |= words[at + 1];
  }
  const bits = high === 0 ? 32 - Math.clz32(low) : 64 - Math.clz32(high);
  return ALIGNED_WIDTHS.find((width) => width >= bits) ?? 64;
}

function pack(words: Int32Array, width: number, output: Sink): void {
  const size = ((words.length / 2) * width + 7) >> 3;
  output.reserve(size);
  const { bytes, length: start } = output;
  output.length += size;
  if (width < 8) {
    bytes.fill(0, start, start + size);
    for (let at = 0, bit = 0; at < words.length; at += 2, bit += width) {
      bytes[start + (bit >> 3)] |= words[at] << (8 - width - (bit & 7));
    }
    return;
  }
  for (let at = 0, to = start; at < words.length; at += 2) {
    for (let shift = width - 8; shift >= 0; shift -= 8) bytes[to++] = words[at + (shift >> 5)] >> (shift & 31);
  }
}
