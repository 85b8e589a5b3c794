import { BIGINT, STRING } from "../../types/data-type.js";
import { macro, scalar } from "../definition.js";
import { mersenneSequence } from "../math/mersenne.js";
import { partitionSeed, seedArgument } from "../math/random.js";
import { expectArity } from "../type-rules.js";

export const uuid = macro({
  summary: "A random UUID of version 4, optionally from a seed. It is not fit for secrets.",
  expand(args, context) {
    expectArity(args, context, 0, 1);
    return context.call("seeded_uuid", [seedArgument(args, 0, context)]);
  },
  resultHint: "string!",
  example: ["length(uuid())", "36"],
});

export const seeded_uuid = scalar({
  summary: "`uuid`, once its seed is chosen.",
  signature: [[BIGINT], STRING],
  constants: [0],
  volatile: true,
  neverFails: true,
  prepare(site) {
    const nextWord = mersenneSequence(partitionSeed(site, 0));
    const bytes = Buffer.alloc(16);
    return () => {
      for (let at = 0; at < 16; at += 4) bytes.writeUInt32BE(nextWord(), at);
      bytes[6] = (bytes[6] & 0x0f) | 0x40;
      bytes[8] = (bytes[8] & 0x3f) | 0x80;
      const hex = bytes.toString("hex");
      return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
    };
  },
  example: ["uuid(7) = uuid(7)", "true"],
});
