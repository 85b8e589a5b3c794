// flintframe has no interpreter to compare its code generator with. The stand-in is the same plan with a JavaScript
// callback for each condition, sort key and aggregate. Grouping keys, join probes and explode stay generated.
import { type Column, functions as F } from "flintframe";

export interface Expressions {
  readonly isLargeWebSale: Column;
  readonly largestFirst: Column;
  readonly count: Column;
  sum(column: string): Column;
  max(column: string): Column;
}

export const builtIn: Expressions = {
  isLargeWebSale: F.col("channel").equalTo("web").and(F.col("cents").gt(50_000)),
  largestFirst: F.desc("cents"),
  count: F.count("*"),
  sum: (column) => F.sum(column),
  max: (column) => F.max(column),
};

const add = (a: number, b: number): number => a + b;
const larger = (a: number, b: number): number => Math.max(a, b);
const isLargeWebSale = F.udf((channel: string, cents: number) => channel === "web" && cents > 50_000, "boolean");
const negated = F.udf((cents: number) => -cents, "int");
const sum = F.udaf({ zero: 0, reduce: add, merge: add }, "bigint");
const max = F.udaf({ zero: 0, reduce: larger, merge: larger }, "int");

export const userDefined: Expressions = {
  isLargeWebSale: isLargeWebSale("channel", "cents"),
  largestFirst: negated("cents"),
  count: sum(F.lit(1)).alias("count"),
  sum: (column) => sum(column),
  max: (column) => max(column),
};
