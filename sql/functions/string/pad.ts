import { BINARY, INT, STRING } from "../../types/data-type.js";
import { hinted, type Documented, type ScalarFunction, type Stated, scalar, type TypeRule } from "../definition.js";
import { applySignature } from "../type-rules.js";
import { codePointCount, skipCodePoints } from "./code-points.js";
import { expectBuildable } from "./size-limit.js";

type Side = "lpad" | "rpad";

const ZERO_BYTE = new Uint8Array(1);

function paddedText(side: Side, text: string, size: number, pad: string): string {
  const missing = size - codePointCount(text);
  if (missing <= 0 || pad === "") return text.slice(0, skipCodePoints(text, 0, size));
  const padSize = codePointCount(pad);
  const times = Math.floor(missing / padSize);
  expectBuildable(text.length + (times + 1) * pad.length, side);
  const filling = pad.repeat(times) + pad.slice(0, skipCodePoints(pad, 0, missing % padSize));
  return side === "lpad" ? filling + text : text + filling;
}

function paddedBinary(side: Side, bytes: Uint8Array, size: number, pad: Uint8Array): Uint8Array {
  if (size <= bytes.length || pad.length === 0) return bytes.subarray(0, Math.max(size, 0));
  expectBuildable(size, side);
  const filling = Buffer.alloc(size - bytes.length, pad);
  return new Uint8Array(Buffer.concat(side === "lpad" ? [filling, bytes] : [bytes, filling]));
}

function padding(side: Side, documented: Documented): ScalarFunction<TypeRule> & Stated<[2], "any"> {
  return scalar<[2]>({
    ...documented,
    textArguments: [2],
    signature(args, context) {
      const type = args.every((arg, i) => i === 1 || arg.type.kind === "binary") ? BINARY : STRING;
      return applySignature({ signature: [[type, INT, type], type], optional: 1 }, args, context);
    },
    prepare: ({ type }) =>
      type.kind === "binary"
        ? (bytes: Uint8Array, size: number, pad: Uint8Array = ZERO_BYTE) => paddedBinary(side, bytes, size, pad)
        : (text: string, size: number, pad: string = " ") => paddedText(side, text, size, pad),
  });
}

export const lpad = hinted(
  "text",
  padding("lpad", {
    summary: "Fills a string or a binary on the left up to a length, or cuts it to that length.",
    example: ["lpad('47', 5, '0')", "00047"],
  }),
);

export const rpad = hinted(
  "text",
  padding("rpad", {
    summary: "Fills a string or a binary on the right up to a length, or cuts it to that length.",
    example: ["rpad('go', 7, '.-')", "go.-.-."],
  }),
);
