import { SparkError } from "../../../errors.js";
import { type AnalysisContext, analyze } from "../../../sql/analyzer/analyze.js";
import { parseSchema, parseStatement } from "../../../sql/parser/parse.js";
import { isCommand } from "../../../sql/plan/command.js";
import type { Plan, TableSource } from "../../../sql/plan/plan.js";
import { inputsOf, outputOf } from "../../../sql/plan/plan-tree.js";
import { nodesOf } from "../../../sql/plan/tree.js";
import type { Relation } from "../../../sql/plan/unresolved-relation.js";
import { typeName } from "../../../sql/types/data-type.js";
import { faultsOf } from "./well-formed.js";

export function table(ddl: string): Relation {
  return { kind: "read", paths: [], options: {}, schema: parseSchema(ddl) };
}

export const sales = table("store STRING, day DATE, amount INT, price DECIMAL(6,2)");
export const stores = table("store STRING, place STRUCT<city: STRING, zip: INT>, tags ARRAY<STRING>");
const TABLES: Record<string, Relation> = { sales, stores };

export const CONTEXT: AnalysisContext = {
  settings: { ansi: true, timeZone: "UTC", now: 0 },
  caseSensitive: false,
  sourceOf: (node) => ({ description: "test", schema: "schema" in node && node.schema }) as TableSource,
  table: (name) => TABLES[name.slice(2).join(".")],
  userFunction: () => undefined,
};

export function query(text: string): Relation {
  const statement = parseStatement(text);
  if (isCommand(statement)) throw new Error(`Not a query: ${text}`);
  return statement;
}

/** Analyzes, and fails on a plan that is not well formed. */
export function planOf(given: string | Relation, context: Partial<AnalysisContext> = {}): Plan {
  const plan = analyze(typeof given === "string" ? query(given) : given, { ...CONTEXT, ...context });
  const faults = faultsOf(plan);
  if (faults.length > 0) throw new Error(faults.join("; "));
  return plan;
}

/** The columns with their types, or the class of the error. */
export function outcomeOf(given: string | Relation, context?: Partial<AnalysisContext>): string {
  try {
    const output = outputOf(planOf(given, context));
    return output.map(({ name, type }) => `${name}:${typeName(type)}`).join(",");
  } catch (error) {
    if (error instanceof SparkError) return `[${error.errorClass}]`;
    throw error;
  }
}

export function nodes<Kind extends Plan["kind"]>(plan: Plan, kind: Kind) {
  return nodesOf(plan, inputsOf).filter((node): node is Extract<Plan, { kind: Kind }> => node.kind === kind);
}
