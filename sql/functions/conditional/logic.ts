import * as build from "../../plan/build.js";
import type { Expr } from "../../plan/expr.js";
import { BOOLEAN } from "../../types/data-type.js";
import { castTo, resolveCase } from "../coerce.js";
import { type CallContext, macro } from "../definition.js";
import { acceptedType, expectArity } from "../type-rules.js";

function conditions(args: readonly Expr[], count: number, context: CallContext): Expr[] {
  expectArity(args, context, count);
  return args.map((arg, i) => castTo(arg, acceptedType(args, i, [BOOLEAN], context), context.settings));
}

export const not = macro({
  summary: "The opposite of a condition.",
  aliases: ["!"],
  expand: (args, context) => build.not(conditions(args, 1, context)[0]),
  resultHint: "boolean",
  example: ["not(2 > 3)", "true"],
});

export const and = macro({
  summary: "Whether both conditions hold.",
  expand: (args, context) => build.and(conditions(args, 2, context)),
  example: ["NULL AND 2 > 3", "false"],
});

export const or = macro({
  summary: "Whether either condition holds.",
  expand: (args, context) => build.or(conditions(args, 2, context)),
  example: ["NULL OR 2 < 3", "true"],
});

export const ifElse = macro({
  summary: "The second argument if the condition holds, and otherwise the third.",
  expand(args, context) {
    expectArity(args, context, 3);
    return resolveCase([{ when: args[0], result: args[1] }], args[2], context);
  },
  example: ["if(2 > 3, 'up', 'down')", "down"],
});
