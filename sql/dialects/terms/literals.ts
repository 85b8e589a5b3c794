import { type Position, unsupported } from "../../../errors.js";
import type { Term } from "../../plan/unresolved-expr.js";
import { BIGINT, decimalType, DOUBLE, INT, MAX_PRECISION } from "../../types/data-type.js";
import { parseDecimal } from "../../types/decimal.js";
import { exact } from "../../types/value.js";
import type { DialectName } from "../dialect.js";

/** A number with every digit that was written. An exponent makes a double in MySQL only. */
export function numberTerm(digits: string, dialect: DialectName, at: Position): Term {
  if (/^-?\d+$/.test(digits)) {
    const value = BigInt(digits);
    const type = BigInt.asIntN(32, value) === value ? INT : BIGINT;
    if (BigInt.asIntN(64, value) === value) return { kind: "literal", type, value: exact(value), at };
  }
  if (dialect === "mysql" && /e/i.test(digits) && Number.isFinite(Number(digits))) {
    return { kind: "literal", type: DOUBLE, value: Number(digits), at };
  }
  const decimal = parseDecimal(digits);
  if (!decimal || decimal.precision > MAX_PRECISION) throw unsupported(`A number of over ${MAX_PRECISION} digits`, at);
  return { kind: "literal", type: decimalType(decimal.precision, decimal.scale), value: decimal.unscaled, at };
}

/** `$1` or `:name`. */
export function parameterTerm(written: string, at: Position): Term {
  return { kind: "parameter", key: written.startsWith("$") ? Number(written.slice(1)) - 1 : written.slice(1), at };
}
