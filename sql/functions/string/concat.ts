import { constants } from "node:buffer";
import { SparkError } from "../../../errors.js";
import type { Expr } from "../../plan/expr.js";
import { BINARY, type DataType, INT, isNested, STRING } from "../../types/data-type.js";
import type { Value } from "../../types/value.js";
import { commonType } from "../coerce.js";
import { type CallContext, scalar } from "../definition.js";
import { unexpectedType } from "../type-errors.js";
import { arrayArgument } from "../type-rules.js";

function joinedType(args: readonly Expr[], context: CallContext): DataType {
  if (args.some(({ type }) => type.kind === "array")) {
    for (const position of args.keys()) arrayArgument(args, position, context);
    return commonType(args, context);
  }
  const nested = args.findIndex(({ type }) => isNested(type));
  if (nested >= 0) throw unexpectedType(args, nested, "STRING, BINARY or an ARRAY", context);
  return args.length > 0 && args.every(({ type }) => type.kind === "binary") ? BINARY : STRING;
}

function joinText(...parts: string[]): string {
  let text = "";
  for (const part of parts) text += part;
  return text;
}

export const concat = scalar({
  summary: "Joins strings, binaries or arrays end to end.",
  aliases: ["||"],
  signature(args, context) {
    const type = joinedType(args, context);
    return { parameters: args.map(() => type), returns: type };
  },
  neverFails: true,
  prepare({ type }) {
    if (type.kind === "array") return (...arrays: Value[][]) => ([] as Value[]).concat(...arrays);
    return type.kind === "binary" ? (...parts: Uint8Array[]) => new Uint8Array(Buffer.concat(parts)) : joinText;
  },
  inline: (args, { type }) => (type.kind === "string" && args.length > 0 ? `(${args.join(" + ")})` : undefined),
  example: ["concat('route ', 66)", "route 66"],
});

export const repeat = scalar({
  summary: "Repeats a string n times.",
  signature: [[STRING, INT], STRING],
  evaluate(text, times) {
    if (text.length * times <= constants.MAX_STRING_LENGTH) return text.repeat(Math.max(times, 0));
    throw new SparkError("EXCEED_LIMIT_LENGTH", `Repeating a string ${times} times gives more than a string can hold.`);
  },
  example: ["repeat('na', 3)", "nanana"],
});
