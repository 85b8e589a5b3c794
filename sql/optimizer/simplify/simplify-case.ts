import { isLiteral } from "../../plan/build.js";
import type { ExprRule } from "../rule.js";

/** Drops the branches of a CASE that no row can take. */
export const simplifyCase: ExprRule = {
  name: "simplifyCase",
  simplify(expr) {
    if (expr.kind !== "case" || !expr.branches.some(({ when }) => when.kind === "literal")) return expr;
    const certain = expr.branches.findIndex(({ when }) => isLiteral(when, true));
    const reachable = certain < 0 ? expr.branches : expr.branches.slice(0, certain);
    const branches = reachable.filter(({ when }) => when.kind !== "literal");
    const otherwise = certain < 0 ? expr.otherwise : expr.branches[certain].result;
    return branches.length === 0 ? otherwise : { ...expr, branches, otherwise };
  },
};
