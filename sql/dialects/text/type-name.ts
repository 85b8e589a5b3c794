import type { TypeName } from "../dialect.js";
import { commaSeparated, type Run, syntaxError } from "./piece.js";

const SECOND_WORDS: Readonly<Record<string, readonly string[]>> = {
  DOUBLE: ["PRECISION"],
  CHARACTER: ["VARYING"],
  SIGNED: ["INTEGER", "INT"],
  UNSIGNED: ["INTEGER", "INT"],
  INTERVAL: ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"],
};

export function typeName(run: Run): TypeName {
  const at = run.here;
  const first = run.name().toUpperCase();
  const second = run.acceptAny(...(SECOND_WORDS[first] ?? []));
  const sizes = run.sees("(") ? commaSeparated(run.group().inner) : [];
  if (sizes.some((size) => size.length !== 1 || !/^\d+$/.test(size[0].value))) {
    throw syntaxError("whole numbers as the type's sizes", at);
  }
  const zoned = run.accept("WITH", "TIME", "ZONE");
  if (!zoned) run.accept("WITHOUT", "TIME", "ZONE");
  const name = `${first}${second ? ` ${second}` : ""}${zoned ? "TZ" : ""}`;
  return { name, sizes: sizes.map(([size]) => Number(size.value)), at };
}
