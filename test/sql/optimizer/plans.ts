import { planText } from "../../../sql/explain/plan-text.js";
import { optimize } from "../../../sql/optimizer/optimize.js";
import { parseSchema } from "../../../sql/parser/parse.js";
import type { Plan, TableSource } from "../../../sql/plan/plan.js";
import type { TableStatistics } from "../../../sql/types/statistics.js";
import { CONTEXT, planOf } from "../analyzer/session.js";
import { faultsOf } from "../analyzer/well-formed.js";

function source(description: string, ddl: string, statistics: TableStatistics): [string, TableSource] {
  return [description, { description, schema: parseSchema(ddl), statistics, readsNarrowTypes: true }];
}

const upTo = (max: number) => ({ min: 1, max });

const SOURCES = new Map([
  source("t", "a INT, b INT, s STRING", { rows: 1000 }),
  source("u", "x INT, y INT", { rows: 1000 }),
  source("sales", "item INT, shop INT, day INT", { rows: 1e6, columns: [upTo(10_000), upTo(100), upTo(1000)] }),
  source("stock", "stock_item INT, stock_shop INT", { rows: 50_000, columns: [upTo(10_000), upTo(100)] }),
  source("items", "item_id INT, color INT", { rows: 10_000, columns: [upTo(10_000), upTo(50)] }),
  source("carts", "buyer STRUCT<name: STRING, age: INT>, lines ARRAY<STRUCT<sku: STRING, n: INT>>", { rows: 1000 }),
  source("shops", "shop_id INT", { rows: 100, columns: [upTo(100)] }),
]);

export function analyzed(sql: string): Plan {
  return planOf(sql, {
    table: (name) => ({ kind: "read", paths: name.slice(2), options: {} }),
    sourceOf: (node) => SOURCES.get("paths" in node ? node.paths[0] : "") as TableSource,
  });
}

/** Optimizes, and fails on a plan that is not well formed. */
export function optimized(given: string | Plan, { enabled = true, without = [] as string[] } = {}): Plan {
  const options = { settings: CONTEXT.settings, enabled, excludedRules: new Set(without) };
  const plan = optimize(typeof given === "string" ? analyzed(given) : given, options);
  const faults = faultsOf(plan);
  if (faults.length > 0) throw new Error(`${faults.join("; ")}\n${planText(plan)}`);
  return plan;
}

export function textOf(plan: Plan): string {
  return planText(plan).replaceAll(/#\d+/g, "");
}
