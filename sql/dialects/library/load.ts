import { createRequire } from "node:module";
import type { DialectName } from "../dialect.js";

interface Grammar {
  astify(sql: string, options: { database: DialectName }): unknown;
}

const grammars = new Map<DialectName, Grammar>();

/** node-sql-parser's tree of a text. The build puts its grammars beside this file, and each loads on first use. */
export function libraryTree(sql: string, dialect: DialectName): unknown {
  let grammar = grammars.get(dialect);
  if (!grammar) {
    const { Parser } = createRequire(import.meta.url)(`./${dialect}.cjs`) as { Parser: new () => Grammar };
    grammar = new Parser();
    grammars.set(dialect, grammar);
  }
  return grammar.astify(sql, { database: dialect });
}
