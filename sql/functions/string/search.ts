import { BINARY, BOOLEAN, STRING } from "../../types/data-type.js";
import { hinted, type Documented, type ScalarFunction, scalar, type TypeRule } from "../definition.js";
import { literalAt } from "../steps.js";
import { applySignature } from "../type-rules.js";
import { segmentMatcher, utf8Of } from "./byte-search.js";

const NOTHING = new Uint8Array(0);

const ofTwoStringsOrBinaries: TypeRule = (args, context) => {
  const type = args.every((arg) => arg.type.kind === "binary") ? BINARY : STRING;
  return applySignature({ signature: [[type, type], BOOLEAN] }, args, context);
};

interface Search extends Documented {
  readonly inText: (text: string, part: string) => boolean;
  /** The search as the segments of a LIKE pattern. */
  readonly segments: (part: Uint8Array) => Uint8Array[];
}

function searching({ inText, segments, ...documented }: Search): ScalarFunction<TypeRule> {
  const inBytes = (bytes: Uint8Array, part: Uint8Array): boolean =>
    segmentMatcher(segments(part))(bytes, 0, bytes.length);
  return scalar({
    ...documented,
    signature: ofTwoStringsOrBinaries,
    neverFails: true,
    prepare: ({ args }) => (args[0].type.kind === "binary" ? inBytes : inText),
    onBytes(site) {
      const part = literalAt(site, 1);
      return typeof part === "string" ? segmentMatcher(segments(utf8Of(part))) : undefined;
    },
  });
}

export const startswith = hinted(
  "boolean",
  searching({
    summary: "Whether a string starts with another.",
    inText: (text, part) => text.startsWith(part),
    segments: (part) => [part, NOTHING],
    example: ["startswith('flintstone', 'flint')", "true"],
  }),
);

export const endswith = hinted(
  "boolean",
  searching({
    summary: "Whether a string ends with another.",
    inText: (text, part) => text.endsWith(part),
    segments: (part) => [NOTHING, part],
    example: ["endswith('flintstone', 'flint')", "false"],
  }),
);

export const contains = hinted(
  "boolean",
  searching({
    summary: "Whether a string holds another.",
    inText: (text, part) => text.includes(part),
    segments: (part) => [NOTHING, part, NOTHING],
    example: ["contains('flintstone', 'tst')", "true"],
  }),
);
