import { internalError } from "../../../errors.js";
import type { Expr, GetField } from "../../../sql/plan/expr.js";
import { BOOLEAN } from "../../../sql/types/data-type.js";
import { computed, literalOperand, maybeNull, type Operand, stored, valueOf, whenPresent } from "../operand.js";
import type { Row } from "../row.js";
import { emitCase, emitCoalesce, emitLogic } from "./branches.js";
import { emitCall, emitLambda, emitUserCall } from "./calls.js";
import { emitCast } from "./casts.js";
import { emitCompare } from "./comparisons.js";
import { emitInList } from "./in-list.js";
import { oncePerEntry } from "./once-per-entry.js";

/** Writes the statements that evaluate an expression for the row at hand. */
export function emitExpr(row: Row, expr: Expr): Operand {
  return oncePerEntry(row, expr, () => emitNode(row, expr));
}

function emitNode(row: Row, expr: Expr): Operand {
  const { code } = row;
  switch (expr.kind) {
    case "literal":
      return literalOperand(code, expr.value, expr.type);
    case "column":
    case "variable":
      return row.operandOf(expr);
    case "call":
      return emitCall(row, expr);
    case "udf":
      return emitUserCall(row, expr);
    case "lambda":
      return emitLambda(row, expr);
    case "cast":
      return emitCast(row, expr);
    case "compare":
      return emitCompare(code, expr.operator, row.emit(expr.left), row.emit(expr.right));
    case "in":
      return emitInList(row, expr);
    case "and":
    case "or":
      return emitLogic(row, expr);
    case "case":
      return emitCase(row, expr);
    case "coalesce":
      return emitCoalesce(row, expr);
    case "not": {
      const input = row.emit(expr.input);
      return whenPresent(code, BOOLEAN, [input], () => computed(BOOLEAN, code.define(`!${valueOf(code, input)}`)));
    }
    case "isNull":
      return computed(BOOLEAN, code.define(row.emit(expr.input).isNull));
    case "isNotNull":
      return computed(BOOLEAN, code.define(`!${row.emit(expr.input).isNull}`));
    case "field":
      return emitField(row, expr);
    case "subquery":
    case "aggregate":
    case "window":
    case "generator":
      throw internalError(`An expression of the kind ${expr.kind} reached generated code`);
  }
}

function emitField(row: Row, { input, index, type }: GetField): Operand {
  const { code } = row;
  const struct = row.emit(input);
  if (struct.kind !== "stored" || struct.vector.sample.layout !== "struct") {
    return whenPresent(code, type, [struct], () => maybeNull(type, code.define(`${valueOf(code, struct)}[${index}]`)));
  }
  const child = {
    ...struct.vector,
    path: `${struct.vector.path}.children[${index}]`,
    sample: struct.vector.sample.children[index],
  };
  if (struct.isNull === "false") return stored(code, child, struct.cursor);
  return stored(code, child, { index: code.define(`${struct.isNull} ? -1 : ${struct.cursor.index}`), padded: true });
}
