import { SparkError } from "../../../errors.js";
import { literal } from "../../plan/build.js";
import type { Expr } from "../../plan/expr.js";
import { BIGINT, DOUBLE } from "../../types/data-type.js";
import { addExact } from "../../types/exact.js";
import type { Exact } from "../../types/value.js";
import { type CallContext, type CallSite, macro, scalar } from "../definition.js";
import { literalAt } from "../steps.js";
import { unexpectedType } from "../type-errors.js";
import { expectArity } from "../type-rules.js";
import { uniformSequence } from "./xorshift.js";

/** The seed at `position`, or a new one. It is fixed in the plan, so that a task that is tried again draws the same values. */
export function seedArgument(args: readonly Expr[], position: number, context: CallContext): Expr {
  if (position >= args.length) return literal(Math.floor(Math.random() * Number.MAX_SAFE_INTEGER), BIGINT);
  const seed = context.fold(args[position]);
  if (!seed) {
    const detail = `The seed of \`${context.name}\` must be a constant.`;
    throw new SparkError("SEED_EXPRESSION_IS_UNFOLDABLE", detail, { at: context.at });
  }
  if (!["int", "bigint", "void"].includes(seed.type.kind))
    throw unexpectedType(args, position, "INT or BIGINT", context);
  return literal(seed.value ?? 0, BIGINT);
}

/** Each partition has a sequence of its own. */
export function partitionSequence(site: CallSite, position: number): () => number {
  return uniformSequence(addExact(literalAt(site, position) as Exact, site.partition));
}

export const rand = macro({
  summary: "A random double from 0 up to 1. A seed gives the values that Spark gives for the same partitions.",
  aliases: ["random"],
  expand(args, context) {
    expectArity(args, context, 0, 1);
    return context.call("seeded_rand", [seedArgument(args, 0, context)]);
  },
  example: ["rand() < 1", "true"],
});

export const seeded_rand = scalar({
  summary: "`rand`, once its seed is chosen.",
  signature: [[BIGINT], DOUBLE],
  constants: [0],
  volatile: true,
  neverFails: true,
  prepare: (site) => partitionSequence(site, 0),
  example: ["rand(7) = rand(7)", "true"],
});
