import { analyze } from "../../../sql/analyzer/analyze.js";
import { explicitCast } from "../../../sql/functions/coerce.js";
import { evaluateConstant } from "../../../sql/functions/evaluate.js";
import { parseStatement } from "../../../sql/parser/parse.js";
import { STRING, typeName } from "../../../sql/types/data-type.js";

export const ANSI = { ansi: true, timeZone: "UTC", now: 1_700_000_000_000_000 };
export const LEGACY = { ...ANSI, ansi: false };

/** The resolved form of an expression. */
export function resolved(sql, settings = ANSI) {
  const context = { settings, caseSensitive: false, table() {}, userFunction() {} };
  return analyze(parseStatement(`SELECT ${sql}`), context).columns[0].value;
}

/** A constant expression's value and type, such as `1.50 decimal(3,2)`, or the class of its error. */
export function outcome(sql, settings = ANSI) {
  try {
    const expr = resolved(sql, settings);
    const text = evaluateConstant(explicitCast(expr, STRING, "ansi"), settings) as string | null;
    return `${text} ${typeName(expr.type)}`;
  } catch (error) {
    if (!error.errorClass) throw error;
    return error.errorClass;
  }
}
