import { SparkError } from "../../../errors.js";
import { literal } from "../../plan/build.js";
import { resolveCase } from "../coerce.js";
import { STRING, VOID } from "../../types/data-type.js";
import { macro, scalar } from "../definition.js";
import { applySignature, expectArity } from "../type-rules.js";

export const raise_error = scalar({
  summary: "Fails the query with a message.",
  textArguments: [0],
  signature: (args, context) => ({ ...applySignature({ signature: [[STRING], VOID] }, args, context), nullable: true }),
  takesNulls: true,
  givesNull: true,
  evaluate(message: string | null) {
    throw new SparkError("USER_RAISED_EXCEPTION", message ?? "null");
  },
  example: ["if(2 < 3, 'fine', raise_error('out of order'))", "fine"],
});

export const assert_true = macro({
  summary: "Null if a condition is true. Otherwise it fails the query, optionally with a message.",
  textArguments: [1],
  expand(args, context) {
    expectArity(args, context, 1, 2);
    const failure = context.call("raise_error", [
      args[1] ?? literal("The condition of `assert_true` is not true!", STRING),
    ]);
    return resolveCase([{ when: args[0], result: literal(null, VOID) }], failure, context);
  },
  example: ["assert_true(2 < 3, 'out of order') IS NULL", "true"],
});
