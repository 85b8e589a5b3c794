import type { Expr } from "../../plan/expr.js";
import { DOUBLE, INT } from "../../types/data-type.js";
import { type CallContext, windowFunction } from "../definition.js";
import { literalAt } from "../steps.js";
import { unsupportedClause } from "../type-errors.js";
import { expectArity, expectPositiveInt, typesOf } from "../type-rules.js";

/** Spark lets a rank take any arguments, and ranks by the window's order all the same. */
function withoutArguments(_args: readonly Expr[], context: CallContext): Expr[] {
  if (context.ignoreNulls) throw unsupportedClause("IGNORE NULLS", context);
  if (context.withinGroup?.length) throw unsupportedClause("WITHIN GROUP", context);
  return [];
}

export const row_number = windowFunction({
  summary: "The row's place in its window, from 1.",
  signature: [[], INT],
  neverNull: true,
  prepare: () => () => (row) => row + 1,
  example: ["SELECT row_number() OVER (ORDER BY x) FROM VALUES (5), (5), (8) AS t(x) ORDER BY x DESC LIMIT 1", "3"],
});

export const rank = windowFunction({
  summary: "The row's rank. Ties share one, and leave a gap after them.",
  signature: [[], INT],
  withClauses: withoutArguments,
  neverNull: true,
  prepare: () => (rows) => (row) => rows.peersStart(row) + 1,
  example: ["SELECT rank() OVER (ORDER BY x) FROM VALUES (5), (5), (8) AS t(x) ORDER BY x DESC LIMIT 1", "3"],
});

export const dense_rank = windowFunction({
  summary: "The row's rank. Ties share one, and leave no gap.",
  signature: [[], INT],
  withClauses: withoutArguments,
  neverNull: true,
  prepare: () => (rows) => {
    let groups = 0;
    return (row) => (rows.peersStart(row) === row ? ++groups : groups);
  },
  example: ["SELECT dense_rank() OVER (ORDER BY x) FROM VALUES (5), (5), (8) AS t(x) ORDER BY x DESC LIMIT 1", "2"],
});

export const percent_rank = windowFunction({
  summary: "The share of the other rows that sort before this one.",
  signature: [[], DOUBLE],
  withClauses: withoutArguments,
  neverNull: true,
  prepare: () => (rows) => (row) => (rows.size > 1 ? rows.peersStart(row) / (rows.size - 1) : 0),
  example: ["SELECT percent_rank() OVER (ORDER BY x) FROM VALUES (5), (8), (8) AS t(x) ORDER BY x DESC LIMIT 1", "0.5"],
});

export const cume_dist = windowFunction({
  summary: "The share of the rows that sort no later than this one.",
  signature: [[], DOUBLE],
  neverNull: true,
  prepare: () => (rows) => (row) => rows.peersEnd(row) / rows.size,
  example: ["SELECT cume_dist() OVER (ORDER BY x) FROM VALUES (5), (8) AS t(x) ORDER BY x LIMIT 1", "0.5"],
});

export const ntile = windowFunction({
  summary: "Which of n groups of nearly equal size the row falls in, from 1.",
  signature(args, context) {
    expectArity(args, context, 0, 1);
    if (args.length > 0) expectPositiveInt(args, 0, context);
    return { parameters: typesOf(args), returns: INT };
  },
  constants: [0],
  neverNull: true,
  prepare: (site) => (rows) => {
    const groups = (literalAt(site, 0) ?? 1) as number;
    const size = Math.floor(rows.size / groups);
    // The first groups take one more row each.
    const larger = rows.size % groups;
    const inLarger = larger * (size + 1);
    return (row) => 1 + (row < inLarger ? Math.floor(row / (size + 1)) : larger + Math.floor((row - inLarger) / size));
  },
  resultHint: "int!",
  example: ["SELECT ntile(2) OVER (ORDER BY x) FROM VALUES (5), (6), (8) AS t(x) ORDER BY x DESC LIMIT 1", "2"],
});
