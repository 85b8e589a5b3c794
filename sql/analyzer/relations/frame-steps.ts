import { unsupported } from "../../../errors.js";
import type { BySchemaRelation, KnownColumn, MapArrowRelation } from "../../plan/unresolved-relation.js";
import type { Analyzed, Environment, Outcome } from "../scope/environment.js";
import { visiblePlan } from "../scope/output.js";
import { resolveTerms } from "../terms/resolve-term.js";
import { sightOf } from "../terms/sight.js";
import { analyzeScan } from "./leaves.js";

export function analyzeBySchema(node: BySchemaRelation, input: Analyzed, env: Environment): Outcome {
  const { attributes } = input.scope;
  const all = attributes.map(({ column: { name, type, nullable } }, ordinal): KnownColumn => {
    return { name, type, nullable, term: { kind: "name", parts: [name], ordinal } };
  });
  const byAttribute = new Map(attributes.map((attribute, i) => [attribute, all[i]]));
  const sight = sightOf(input, env);
  const subset = node.subset?.flatMap((term) =>
    resolveTerms([term], sight).map(({ attribute, name, text, expr: { type, nullable } }) => {
      return (attribute && byAttribute.get(attribute)) ?? { name: name ?? text, type, nullable, term };
    }),
  );
  return env.analyze(node.build(subset ?? all, all), { ...env, given: { relation: node.input, analyzed: input } });
}

/** The user's function may read and give anything, so the plans below and above it are optimized apart. */
export function analyzeMapArrow(node: MapArrowRelation, input: Analyzed, env: Environment): Outcome {
  const source = input.correlated ? undefined : env.context.mapped?.(node, visiblePlan(input));
  if (source === undefined) throw unsupported("A function on Arrow data inside a correlated subquery");
  return analyzeScan(source, env);
}
