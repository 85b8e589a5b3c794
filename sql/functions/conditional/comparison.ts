import { SparkError } from "../../../errors.js";
import { and, compare } from "../../plan/build.js";
import type { CompareOperator, Expr } from "../../plan/expr.js";
import { comparatorOf } from "../../types/compare.js";
import { BOOLEAN, type DataType, isNumeric } from "../../types/data-type.js";
import type { Value } from "../../types/value.js";
import { castForComparison, comparisonTypeOfAll } from "../coerce.js";
import { type CallContext, type Macro, macro, scalar } from "../definition.js";
import { differentOperands } from "../type-errors.js";
import { expectArity, expectOrderable, typesOf } from "../type-rules.js";

/** The type in which the arguments are compared. */
export function comparedType(args: readonly Expr[], context: CallContext, equality = false): DataType {
  const type = comparisonTypeOfAll(typesOf(args), context.settings.ansi, equality);
  if (!type) throw differentOperands(args[0].type, args[args.length - 1].type, context);
  expectOrderable(type, context);
  return type;
}

/** Turns `0.06 - 0.01` into a literal, which can then take the type of the column that it is compared with. */
function foldNumber(expr: Expr, context: CallContext): Expr {
  if (expr.kind === "literal" || !isNumeric(expr.type)) return expr;
  try {
    return context.fold(expr) ?? expr;
  } catch (error) {
    if (error instanceof SparkError) return expr;
    throw error;
  }
}

export function comparison(operator: CompareOperator, args: readonly Expr[], context: CallContext): Expr {
  expectArity(args, context, 2);
  const type = comparedType(args, context, operator === "=" || operator === "!=" || operator === "<=>");
  const [left, right] = args.map((arg) => foldNumber(arg, context));
  if (left.kind === "literal" && right.kind !== "literal") {
    const { input, others } = castForComparison(right, [left], type, context.settings);
    return compare(operator, others[0], input);
  }
  const { input, others } = castForComparison(left, [right], type, context.settings);
  return compare(operator, input, others[0]);
}

function comparing(operator: CompareOperator, relation: string, oneAndTwo: boolean, ...aliases: string[]): Macro {
  return macro({
    summary: `Whether the first value ${relation} the second.`,
    aliases: [operator, ...aliases],
    expand: (args, context) => comparison(operator, args, context),
    example: [`1 ${operator} 2`, String(oneAndTwo)],
  });
}

export const equal = comparing("=", "equals", false, "==");
export const not_equal = comparing("!=", "differs from", true, "<>");
export const less = comparing("<", "is less than", true);
export const less_or_equal = comparing("<=", "is at most", true);
export const greater = comparing(">", "is greater than", false);
export const greater_or_equal = comparing(">=", "is at least", false);

export const equal_null = macro({
  summary: "Whether two values are equal, where null equals null and nothing else.",
  aliases: ["<=>"],
  expand: (args, context) => comparison("<=>", args, context),
  resultHint: "boolean!",
  example: ["equal_null(7, NULL)", "false"],
});

export const between = macro({
  summary: "Whether a value lies between two bounds, both included.",
  expand(args, context) {
    expectArity(args, context, 3);
    const [value, low, high] = args;
    if (!context.canRepeat(value)) return context.call("between_once", args);
    return and([comparison(">=", [value, low], context), comparison("<=", [value, high], context)]);
  },
  resultHint: "boolean",
  example: ["7 BETWEEN 2 AND 7", "true"],
});

export const between_once = scalar({
  summary: "BETWEEN for a value that must be computed only once.",
  signature(args, context) {
    expectArity(args, context, 3);
    const type = comparedType(args, context);
    return { parameters: [type, type, type], returns: BOOLEAN };
  },
  takesNulls: true,
  neverFails: true,
  prepare({ args }) {
    const order = comparatorOf(args[0].type);
    return (value: Value, low: Value, high: Value) => {
      if (value === null) return null;
      if ((low !== null && order(value, low) < 0) || (high !== null && order(value, high) > 0)) return false;
      return low === null || high === null ? null : true;
    };
  },
  example: ["rand() BETWEEN 0 AND 1", "true"],
});
