import { isUtf8 } from "node:buffer";
import { SparkError } from "../../../errors.js";
import type { Expr } from "../../plan/expr.js";
import { BINARY, BOOLEAN, STRING } from "../../types/data-type.js";
import { asBuffer } from "../../types/text/value-text.js";
import { castTo } from "../coerce.js";
import { type CallContext, macro, scalar } from "../definition.js";
import { acceptedType, expectArity } from "../type-rules.js";

/** A string here is always well formed, so the bytes are taken from before a cast can repair them. */
function bytesArgument(args: readonly Expr[], context: CallContext): Expr {
  expectArity(args, context, 1);
  const [arg] = args;
  if (arg.type.kind === "binary") return arg;
  if (arg.kind === "cast" && arg.input.type.kind === "binary") return arg.input;
  return castTo(arg, acceptedType(args, 0, [STRING], context), context.settings);
}

export const is_valid_utf8 = macro({
  summary: "Whether a binary or a string is well-formed UTF-8.",
  expand: (args, context) => context.call("bytes_are_utf8", [bytesArgument(args, context)]),
  resultHint: "boolean",
  example: ["is_valid_utf8(X'66FF')", "false"],
});

export const make_valid_utf8 = macro({
  summary: "A binary as a string, with U+FFFD for each sequence that is not UTF-8.",
  expand: (args, context) => castTo(bytesArgument(args, context), STRING, context.settings),
  resultHint: "string",
  example: ["make_valid_utf8(X'66FF')", "f\ufffd"],
});

export const validate_utf8 = macro({
  summary: "A binary as a string. It fails the query if that is not well-formed UTF-8.",
  expand: (args, context) => context.call("strict_utf8", [bytesArgument(args, context)]),
  resultHint: "string",
  example: ["validate_utf8(X'6F6B')", "ok"],
});

export const try_validate_utf8 = macro({
  summary: "As `validate_utf8`, but null where that fails.",
  expand: (args, context) => context.call("try_strict_utf8", [bytesArgument(args, context)]),
  resultHint: "string?",
  example: ["try_validate_utf8(X'66FF') IS NULL", "true"],
});

export const bytes_are_utf8 = scalar({
  summary: "`is_valid_utf8` on bytes.",
  signature: [[BINARY], BOOLEAN],
  neverFails: true,
  evaluate: (bytes) => isUtf8(bytes),
  example: ["is_valid_utf8('né')", "true"],
});

export const strict_utf8 = scalar({
  summary: "`validate_utf8` on bytes.",
  signature: [[BINARY], STRING],
  evaluate(bytes) {
    if (isUtf8(bytes)) return asBuffer(bytes).toString();
    const shown = asBuffer(bytes).toString("hex", 0, 40);
    throw new SparkError(
      "INVALID_UTF8_STRING",
      `The value that starts X'${shown}' is not UTF-8. Use \`make_valid_utf8\` to repair it.`,
    );
  },
  example: ["validate_utf8('né')", "né"],
});

export const try_strict_utf8 = scalar({
  summary: "`try_validate_utf8` on bytes.",
  signature: [[BINARY], STRING],
  givesNull: true,
  neverFails: true,
  evaluate: (bytes) => (isUtf8(bytes) ? asBuffer(bytes).toString() : null),
  example: ["try_validate_utf8('né')", "né"],
});
