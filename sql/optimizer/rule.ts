import type { Expr } from "../plan/expr.js";
import type { Plan } from "../plan/plan.js";
import type { ValueSettings } from "../types/value.js";

export interface RuleContext {
  readonly settings: ValueSettings;
  /** Is told of each plan that a rule is about to copy, and whose two runs must give the same rows. */
  readonly onCopy?: (plan: Plan) => void;
}

/** Rewrites one node, whose inputs are rewritten already. It gives the same object when it has nothing to change. */
export interface Rule {
  readonly name: string;
  rewrite(plan: Plan, context: RuleContext): Plan;
}

/** The same for one part of an expression, whose operands are rewritten already. */
export interface ExprRule {
  readonly name: string;
  simplify(expr: Expr, context: RuleContext): Expr;
}

/** A rule that carries something from node to node, and so walks the whole plan itself. */
export interface Pass {
  readonly name: string;
  run(plan: Plan, context: RuleContext): Plan;
}

export interface Batch {
  readonly name: string;
  /** The engine cannot run a plan without it, so it cannot be switched off. */
  readonly required?: boolean;
  /** Rewrites a node before its inputs. Such a batch takes no expression rules. */
  readonly topDown?: boolean;
  /** Saves the walk on a plan that the rules cannot change. */
  readonly when?: (plan: Plan) => boolean;
  /** Passes run first, once each. Then the other rules run in one walk, at each node until none of them applies. */
  readonly rules: readonly (Rule | ExprRule | Pass)[];
}
