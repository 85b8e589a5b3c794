import { unsupported } from "../../errors.js";
import type { Term } from "../plan/unresolved-expr.js";
import type { Relation } from "../plan/unresolved-relation.js";
import { joined, sealed } from "./from.js";
import type { Parser } from "./grammar.js";
import { identifier, qualifiedName } from "./names.js";
import { aliased, reshaped, sampled } from "./reshaping.js";
import { filtered, organized, select } from "./select.js";
import { namedExpression, withoutAlias } from "./terms.js";
import { windowClause } from "./windows.js";

/** One operator after `|>`, other than a set operation. */
export function pipeOperator(parser: Parser, input: Relation): Relation {
  const { key, start } = parser.peek();
  switch (key) {
    case "SELECT":
      return sealed(select(parser, input));
    case "WHERE":
      return filtered(parser, input);
    case "AS":
      return aliased(parser, input);
    case "TABLESAMPLE":
      return sampled(parser, input);
    case "AGGREGATE":
      return sealed(aggregate(parser, input));
    case "SET":
      parser.next();
      return assignments(parser, input);
    case "EXTEND": {
      parser.next();
      const items: Term[] = [{ kind: "star", target: [] }, ...parser.list(() => namedExpression(parser))];
      return { kind: "select", input, items, windows: windowClause(parser), at: parser.since(start) };
    }
    case "DROP": {
      parser.next();
      const except = parser.list(() => qualifiedName(parser));
      const at = parser.since(start);
      return { kind: "select", input, items: [{ kind: "star", target: [], except, at }], at };
    }
  }
  const result = joined(parser, input) ?? reshaped(parser, input) ?? organized(parser, input);
  if (parser.offset === start) throw parser.unexpected("a pipe operator such as SELECT, WHERE or AGGREGATE");
  return result;
}

/** Each assignment sees the ones before it. */
function assignments(parser: Parser, first: Relation): Relation {
  let input = first;
  do {
    const start = parser.offset;
    const name = identifier(parser);
    parser.expect("=");
    input = { kind: "withColumns", input, columns: [{ name, value: parser.expression() }], at: parser.since(start) };
  } while (parser.accept(","));
  return input;
}

function aggregate(parser: Parser, input: Relation): Relation {
  const start = parser.next().start;
  const aggregates = parser.sees("GROUP", "BY") ? [] : parser.list(() => namedExpression(parser));
  const keys = parser.accept("GROUP", "BY") ? parser.list(() => namedExpression(parser)) : [];
  const at = parser.since(start);
  if (keys.some((key) => key.kind === "literal" && key.type.kind === "int")) {
    throw unsupported("Grouping by position in |> AGGREGATE", at);
  }
  const elements = [{ kind: "terms", terms: keys.map(withoutAlias) } as const];
  return {
    kind: "select",
    input,
    items: [...keys, ...aggregates],
    grouping: { kind: "by", elements, ordinals: false },
    at,
  };
}
