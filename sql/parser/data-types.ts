import { unsupported } from "../../errors.js";
import * as types from "../types/data-type.js";
import type { DataType, Field } from "../types/data-type.js";
import { dayTimeSpanning, yearMonthSpanning } from "../types/interval/units.js";
import { withLimit } from "../types/text-limit.js";
import type { Cursor } from "./cursor.js";
import { tokenize } from "./lexer.js";
import { identifier, isName } from "./names.js";

const SIMPLE_TYPES: Readonly<Record<string, DataType>> = {
  VOID: types.VOID,
  BOOLEAN: types.BOOLEAN,
  TINYINT: types.TINYINT,
  BYTE: types.TINYINT,
  SMALLINT: types.SMALLINT,
  SHORT: types.SMALLINT,
  INT: types.INT,
  INTEGER: types.INT,
  BIGINT: types.BIGINT,
  LONG: types.BIGINT,
  FLOAT: types.FLOAT,
  REAL: types.FLOAT,
  DOUBLE: types.DOUBLE,
  BINARY: types.BINARY,
  DATE: types.DATE,
  TIMESTAMP: types.TIMESTAMP,
  TIMESTAMP_LTZ: types.TIMESTAMP,
  TIMESTAMP_NTZ: types.TIMESTAMP_NTZ,
};

export const INTERVAL_UNITS = ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"];

export function dataType(cursor: Cursor): DataType {
  return cursor.nested(() => namedType(cursor));
}

function namedType(cursor: Cursor): DataType {
  const start = cursor.offset;
  if (!isName(cursor.peek())) throw cursor.unexpected("a data type");
  const name = cursor.next().value.toUpperCase();
  switch (name) {
    case "ARRAY":
    case "MAP":
    case "STRUCT":
      return nestedType(cursor, name, start);
    case "DECIMAL":
    case "DEC":
    case "NUMERIC": {
      const [precision = 10, scale = 0] = cursor.sees("(") ? cursor.parenthesized(() => decimalSize(cursor)) : [];
      return checkedDecimal(cursor, precision, scale, start);
    }
    case "CHAR":
    case "CHARACTER":
    case "VARCHAR":
      if (!cursor.sees("(")) {
        throw cursor.error("DATATYPE_MISSING_SIZE", `${name} needs a length, as in ${name}(10). Or use STRING.`, start);
      }
      cursor.parenthesized(() => cursor.integer());
      return stringType(cursor);
    case "STRING":
      return stringType(cursor);
    case "INTERVAL":
      return intervalType(cursor, start);
    case "TIMESTAMP":
      return cursor.accept("WITHOUT", "TIME", "ZONE") ? types.TIMESTAMP_NTZ : types.TIMESTAMP;
  }
  if (Object.hasOwn(SIMPLE_TYPES, name) && !cursor.sees("(")) return SIMPLE_TYPES[name];
  if (cursor.sees("(")) cursor.group(() => cursor.next());
  const written = cursor.text.slice(start, cursor.since(start).end);
  const detail = `Unsupported data type "${written}". Use a type such as INT, BIGINT, DOUBLE, DECIMAL(10,2), STRING or DATE.`;
  throw cursor.error("UNSUPPORTED_DATATYPE", detail, start);
}

function decimalSize(cursor: Cursor): number[] {
  return [cursor.integer(), cursor.accept(",") ? cursor.integer() : 0];
}

export function checkedDecimal(cursor: Cursor, precision: number, scale: number, start: number): DataType {
  if (precision > types.MAX_PRECISION) {
    const detail = `Decimal precision ${precision} exceeds max precision ${types.MAX_PRECISION}. Use fewer digits, or DOUBLE.`;
    throw cursor.error("DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION", detail, start);
  }
  if (scale > precision) {
    const detail = `Decimal scale (${scale}) cannot be greater than precision (${precision}).`;
    throw cursor.error("_LEGACY_ERROR_TEMP_1228", detail, start);
  }
  return types.decimalType(precision, scale);
}

function stringType(cursor: Cursor): DataType {
  acceptDefaultCollation(cursor);
  return types.STRING;
}

export function acceptDefaultCollation(cursor: Cursor): boolean {
  if (!cursor.accept("COLLATE")) return false;
  if (!cursor.accept("UTF8_BINARY")) throw unsupported("A collation other than UTF8_BINARY", cursor.here());
  return true;
}

function nestedType(cursor: Cursor, name: "ARRAY" | "MAP" | "STRUCT", start: number): DataType {
  if (name === "STRUCT" && (cursor.accept("<>") || cursor.accept("<", ">"))) return types.structType([]);
  if (!cursor.accept("<")) {
    const example = { ARRAY: "ARRAY<INT>", MAP: "MAP<STRING, INT>", STRUCT: "STRUCT<a: INT>" }[name];
    throw cursor.error(`INCOMPLETE_TYPE_DEFINITION.${name}`, `Say what the ${name} holds, as in ${example}.`, start);
  }
  let type: DataType;
  if (name === "STRUCT") {
    type = types.structType(cursor.list(() => fieldDefinition(cursor)));
  } else if (name === "ARRAY") {
    type = types.arrayType(dataType(cursor));
  } else {
    const key = dataType(cursor);
    cursor.expect(",");
    type = types.mapType(key, dataType(cursor));
  }
  cursor.expect(">");
  return type;
}

/** `name [:] type [NOT NULL] [COMMENT '…']`. */
export function fieldDefinition(cursor: Cursor): Field {
  const name = identifier(cursor);
  cursor.accept(":");
  let result = types.field(name, dataType(cursor));
  for (;;) {
    if (cursor.accept("NOT", "NULL")) result = { ...result, nullable: false };
    else if (cursor.accept("COMMENT")) result = { ...result, metadata: { comment: cursor.string() } };
    else if (cursor.sees("DEFAULT") || cursor.sees("GENERATED")) {
      throw unsupported(`A column with ${cursor.peek().key}`, cursor.here());
    } else return result;
  }
}

/** A column of CREATE TABLE, where CHAR(n) and VARCHAR(n) mean more than STRING. */
export function tableColumn(cursor: Cursor): Field {
  const start = cursor.offset;
  const column = fieldDefinition(cursor);
  const tokens = tokenize(cursor.text.slice(start, cursor.since(start).end));
  const at = tokens.findIndex(({ key }, i) => /^(CHAR|CHARACTER|VARCHAR)$/.test(key) && tokens[i + 1].key === "(");
  if (at <= 0) return column;
  if (column.type.kind !== "string") {
    throw unsupported("CHAR or VARCHAR inside an array, a map or a struct of a table", cursor.since(start));
  }
  return withLimit(column, {
    kind: tokens[at].key === "VARCHAR" ? "varchar" : "char",
    length: Number(tokens[at + 2].value),
  });
}

function intervalType(cursor: Cursor, start: number): DataType {
  const from = cursor.acceptAny(...INTERVAL_UNITS);
  if (!from) return types.INTERVAL;
  const to = cursor.accept("TO") ? cursor.expectAny(...INTERVAL_UNITS) : undefined;
  const units = [from, to ?? from].map((unit) => unit.toLowerCase());
  const monthly = from === "YEAR" || from === "MONTH";
  const type = monthly ? yearMonthSpanning(units) : dayTimeSpanning(units);
  if (from !== to && type.from === units[0] && type.to === units[1]) return type;
  const detail = `There is no interval from ${from} to ${to}. Use YEAR TO MONTH, or a range within DAY TO SECOND.`;
  throw cursor.error("_LEGACY_ERROR_TEMP_0028", detail, start);
}
