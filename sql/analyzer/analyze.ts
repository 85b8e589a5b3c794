import { unsupported } from "../../errors.js";
import type { Plan } from "../plan/plan.js";
import type { Relation } from "../plan/unresolved-relation.js";
import type { AnalysisContext } from "./context.js";

export type { AnalysisContext } from "./context.js";

/** Binds every name and types every expression. The plan's output columns carry the names that the user sees. */
export function analyze(relation: Relation, _context: AnalysisContext): Plan {
  throw unsupported(`The relation \`${relation.kind}\``);
}
