import { SparkError } from "../../errors.js";
import type { Options } from "../formats/format.js";
import type { Dialect } from "./dialect.js";

const PART = /(?:"((?:[^"]|"")+)"|`((?:[^`]|``)+)`|([\p{L}\p{N}_$]+))(?:\.(?!$)|$)/guy;

/** The parts of a dotted name, each quoted, or `undefined` if the text is not one. */
function quotedParts(text: string, dialect: Dialect): string[] | undefined {
  const matches = [...text.matchAll(PART)];
  if (text === "" || matches.map(([whole]) => whole).join("") !== text) return undefined;
  return matches.map(([, quoted, ticked, bare]) =>
    dialect.quote(quoted?.replaceAll('""', '"') ?? ticked?.replaceAll("``", "`") ?? dialect.fold(bare)),
  );
}

export function tableParts({ dbtable }: Options, dialect: Dialect): string[] {
  const parts = quotedParts(dbtable?.trim() ?? "", dialect);
  if (parts !== undefined) return parts;
  throw new SparkError(
    "INVALID_OPTION_VALUE",
    'The option `dbtable` must name a table, as in sales or shop."order items". To read, it may also be a query in parentheses with an alias.',
  );
}

/** What follows FROM, and its name in a plan. The text of a query stays out of plans, since it may hold a secret. */
export function fromClause(options: Options, dialect: Dialect): { from: string; label: string } {
  const [query, table] = [options.query, options.dbtable?.trim()];
  if (query !== undefined && (table !== undefined || options.partitioncolumn !== undefined)) {
    throw new SparkError(
      "INVALID_OPTION_VALUE",
      'The option `query` goes with neither `dbtable` nor `partitionColumn`. To partition a query, give it as dbtable: "(SELECT …) AS t".',
    );
  }
  // The line break ends a comment on the query's last line.
  if (query !== undefined) return { from: `(${query.trim().replace(/;$/, "")}\n) AS spark_query`, label: "query" };
  if (table?.startsWith("(")) return { from: `${table}\n`, label: "query" };
  const from = tableParts(options, dialect).join(".");
  return { from, label: from };
}
