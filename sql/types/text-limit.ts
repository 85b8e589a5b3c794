import type { Field, TextLimit } from "./data-type.js";

/** Where Spark too keeps the declared type of such a column. */
const METADATA_KEY = "__CHAR_VARCHAR_TYPE_STRING";

export function limitText({ kind, length }: TextLimit): string {
  return `${kind}(${length})`;
}

export function parseLimit(type: unknown): TextLimit | undefined {
  const match = typeof type === "string" ? /^(char|varchar)\((\d+)\)$/.exec(type) : null;
  return match ? { kind: match[1] === "char" ? "char" : "varchar", length: Number(match[2]) } : undefined;
}

export function limitOf({ metadata }: Pick<Field, "metadata">): TextLimit | undefined {
  return parseLimit(metadata?.[METADATA_KEY]);
}

export function withLimit(column: Field, limit: TextLimit | undefined): Field {
  return limit ? { ...column, metadata: { ...column.metadata, [METADATA_KEY]: limitText(limit) } } : column;
}
