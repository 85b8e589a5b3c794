import type { InList } from "../../../sql/plan/expr.js";
import { keyOf } from "../../../sql/types/compare.js";
import { BOOLEAN } from "../../../sql/types/data-type.js";
import { computed, type Operand, valueOf, whenPresent } from "../operand.js";
import type { Row } from "../row.js";
import { emitDecision } from "./branches.js";
import { emitCompare } from "./comparisons.js";

/** Up to here a chain of comparisons beats a look-up in a set. */
const LONGEST_CHAIN = 12;

export function emitInList(row: Row, expr: InList): Operand {
  const { code } = row;
  const input = row.emit(expr.input);
  const isLong = expr.list.length > LONGEST_CHAIN;
  const chained = isLong ? expr.list.filter((item) => item.kind !== "literal" || item.value === null) : expr.list;
  const tests = chained.map((item) => (): Operand => emitCompare(code, "=", input, row.emit(item)));
  if (isLong) {
    const has = code.constant(row.task.keep(expr, () => membership(expr)));
    const isMember = (): Operand => computed(BOOLEAN, code.define(`${has}(${valueOf(code, input)})`));
    tests.unshift(() => whenPresent(code, BOOLEAN, [input], isMember));
  }
  return emitDecision(code, true, tests);
}

function membership({ input, list }: InList): (value: never) => boolean {
  const key = keyOf(input.type);
  const members = new Set(
    list.flatMap((item) => (item.kind === "literal" && item.value !== null ? [key(item.value)] : [])),
  );
  return (value) => members.has(key(value));
}
