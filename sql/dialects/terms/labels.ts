import { relationInputs } from "../../plan/unresolved-tree.js";
import type { Term } from "../../plan/unresolved-expr.js";
import type { Relation } from "../../plan/unresolved-relation.js";
import type { Reader, TypeName } from "../dialect.js";

const TYPE_LABELS: Readonly<Record<string, string>> = {
  SMALLINT: "int2",
  INT: "int4",
  INTEGER: "int4",
  BIGINT: "int8",
  REAL: "float4",
  FLOAT: "float8",
  "DOUBLE PRECISION": "float8",
  DECIMAL: "numeric",
  BOOLEAN: "bool",
  "CHARACTER VARYING": "varchar",
};
/** Terms named after a type or CASE, which a cast around them names anew. */
const weaklyLabelled = new WeakSet<Term>();

/** Notes the name that PostgreSQL gives to a column of this term. */
export function labelled(reader: Reader, term: Term, label: string | undefined): Term {
  if (label !== undefined) reader.labels.set(term, label);
  if (label === "case") weaklyLabelled.add(term);
  return term;
}

export function labelOfQuery(query: Relation): string | undefined {
  let node: Relation | undefined = query;
  while (node && node.kind !== "select") node = node.kind === "with" ? node.input : relationInputs(node).at(0);
  const item = node?.items[0];
  if (item?.kind === "alias") return item.names[0];
  return item?.kind === "name" ? item.parts.at(-1) : undefined;
}

/** A cast, which keeps the name of a column or a call inside it. */
export function castTerm(reader: Reader, input: Term, type: TypeName): Term {
  const term = { ...reader.dialect.cast(input, type), at: type.at };
  const kept = weaklyLabelled.has(input) ? undefined : reader.labels.get(input);
  if (kept === undefined) weaklyLabelled.add(term);
  return labelled(reader, term, kept ?? TYPE_LABELS[type.name] ?? type.name.toLowerCase());
}
