import { EXPR_TREE } from "../plan/expr-tree.js";
import type { Expr } from "../plan/expr.js";
import { mapExprs, PLAN_TREE } from "../plan/plan-tree.js";
import type { Plan } from "../plan/plan.js";
import { rewriteDown, sameItems, type TreeShape } from "../plan/tree.js";
import type { Batch, RuleContext } from "./rule.js";

/** Rules only ever improve a node, so to stop early is safe, should two of them undo each other. */
const MAX_REWRITES = 50;

export function runBatch(plan: Plan, { rules, topDown }: Pick<Batch, "rules" | "topDown">, context: RuleContext): Plan {
  const passes = rules.filter((rule) => "run" in rule);
  const planRules = rules.filter((rule) => "rewrite" in rule);
  const exprRules = rules.filter((rule) => "simplify" in rule);
  const passed = passes.reduce((current, pass) => pass.run(current, context), plan);
  if (passes.length === rules.length) return passed;
  const applyRules = (node: Plan): Plan => planRules.reduce((current, rule) => rule.rewrite(current, context), node);
  if (topDown) return rewriteDown(PLAN_TREE, passed, (node) => repeat(node, applyRules));

  const simplify = fixedPoint<Expr>(EXPR_TREE, (expr) =>
    exprRules.reduce((current, rule) => rule.simplify(current, context), expr),
  );
  const simplifyTop = (expr: Expr): Expr => (expr.kind === "column" ? expr : simplify(expr));
  const rewrite = fixedPoint<Plan>(PLAN_TREE, (node) => {
    const simple = exprRules.length > 0 ? mapExprs(node, simplifyTop) : node;
    return applyRules(simple);
  });
  return rewrite(passed);
}

function repeat(plan: Plan, rewrite: (plan: Plan) => Plan): Plan {
  let current = plan;
  for (let rewrites = 0; rewrites < MAX_REWRITES; rewrites++) {
    const next = rewrite(current);
    if (next === current) break;
    current = next;
  }
  return current;
}

interface Visit<Node> {
  readonly node: Node;
  readonly children: readonly Node[];
  readonly results: Node[];
  readonly rewrites: number;
}

/**
 * Rewrites from the leaves up until nothing changes. Of a rewritten node, only the parts that are new are visited
 * again.
 */
function fixedPoint<Node>(shape: TreeShape<Node>, rewrite: (node: Node) => Node): (root: Node) => Node {
  const settled = new Set<Node>();
  const visitOf = (node: Node, rewrites: number): Visit<Node> => ({
    node,
    children: shape.children(node),
    results: [],
    rewrites,
  });
  return (root) => {
    if (settled.has(root)) return root;
    const stack = [visitOf(root, 0)];
    for (;;) {
      const { node, children, results, rewrites } = stack[stack.length - 1];
      if (results.length < children.length) {
        const child = children[results.length];
        if (settled.has(child)) results.push(child);
        else stack.push(visitOf(child, 0));
        continue;
      }
      stack.pop();
      const current = sameItems(results, children) ? node : shape.withChildren(node, results);
      const next = rewrites < MAX_REWRITES ? rewrite(current) : current;
      if (next !== current && !settled.has(next)) {
        stack.push(visitOf(next, rewrites + 1));
        continue;
      }
      settled.add(next);
      if (stack.length === 0) return next;
      stack[stack.length - 1].results.push(next);
    }
  };
}
