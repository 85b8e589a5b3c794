/** Spark's types, as plain data that travels between threads unchanged. */
export type DataType = SimpleType | DecimalType | YearMonthType | DayTimeType | ArrayType | MapType | StructType;

export type SimpleKind =
  | "void"
  | "boolean"
  | "tinyint"
  | "smallint"
  | "int"
  | "bigint"
  | "float"
  | "double"
  | "string"
  | "binary"
  | "date"
  | "timestamp"
  | "timestamp_ntz"
  | "interval";

export interface SimpleType<Kind extends SimpleKind = SimpleKind> {
  readonly kind: Kind;
}

export interface DecimalType {
  readonly kind: "decimal";
  readonly precision: number;
  readonly scale: number;
}

export type YearMonthUnit = "year" | "month";
export type DayTimeUnit = "day" | "hour" | "minute" | "second";

export interface YearMonthType {
  readonly kind: "yearMonth";
  readonly from: YearMonthUnit;
  readonly to: YearMonthUnit;
}

export interface DayTimeType {
  readonly kind: "dayTime";
  readonly from: DayTimeUnit;
  readonly to: DayTimeUnit;
}

export interface ArrayType {
  readonly kind: "array";
  readonly element: DataType;
  readonly containsNull: boolean;
}

export interface MapType {
  readonly kind: "map";
  readonly key: DataType;
  readonly value: DataType;
  readonly valueContainsNull: boolean;
}

/** What CHAR(n) or VARCHAR(n) adds to a table's column, whose type is STRING. */
export interface TextLimit {
  readonly kind: "char" | "varchar";
  readonly length: number;
}

export interface Field {
  readonly name: string;
  readonly type: DataType;
  readonly nullable: boolean;
  readonly metadata?: Readonly<Record<string, unknown>>;
}

export interface StructType {
  readonly kind: "struct";
  readonly fields: readonly Field[];
}

export const VOID: SimpleType<"void"> = { kind: "void" };
export const BOOLEAN: SimpleType<"boolean"> = { kind: "boolean" };
export const TINYINT: SimpleType<"tinyint"> = { kind: "tinyint" };
export const SMALLINT: SimpleType<"smallint"> = { kind: "smallint" };
export const INT: SimpleType<"int"> = { kind: "int" };
export const BIGINT: SimpleType<"bigint"> = { kind: "bigint" };
export const FLOAT: SimpleType<"float"> = { kind: "float" };
export const DOUBLE: SimpleType<"double"> = { kind: "double" };
export const STRING: SimpleType<"string"> = { kind: "string" };
export const BINARY: SimpleType<"binary"> = { kind: "binary" };
export const DATE: SimpleType<"date"> = { kind: "date" };
export const TIMESTAMP: SimpleType<"timestamp"> = { kind: "timestamp" };
export const TIMESTAMP_NTZ: SimpleType<"timestamp_ntz"> = { kind: "timestamp_ntz" };
/** Spark's calendar interval: months, days and microseconds together. */
export const INTERVAL: SimpleType<"interval"> = { kind: "interval" };
export const YEAR_MONTH: YearMonthType = { kind: "yearMonth", from: "year", to: "month" };
export const DAY_TIME: DayTimeType = { kind: "dayTime", from: "day", to: "second" };

export const MAX_PRECISION = 38;

export function decimalType(precision: number, scale: number): DecimalType {
  return { kind: "decimal", precision, scale };
}

export function arrayType(element: DataType, containsNull = true): ArrayType {
  return { kind: "array", element, containsNull };
}

export function mapType(key: DataType, value: DataType, valueContainsNull = true): MapType {
  return { kind: "map", key, value, valueContainsNull };
}

export function structType(fields: readonly Field[]): StructType {
  return { kind: "struct", fields };
}

export function field(name: string, type: DataType, nullable = true): Field {
  return { name, type, nullable };
}

export function isIntegral({ kind }: DataType): boolean {
  return kind === "int" || kind === "bigint" || kind === "smallint" || kind === "tinyint";
}

export function isFloating({ kind }: DataType): boolean {
  return kind === "double" || kind === "float";
}

export function isNumeric(type: DataType): boolean {
  return isIntegral(type) || isFloating(type) || type.kind === "decimal";
}

export function isNested(type: DataType): type is ArrayType | MapType | StructType {
  return type.kind === "array" || type.kind === "map" || type.kind === "struct";
}

/** The same type, with nulls allowed in every element, value and field. */
export function nullableType(type: DataType): DataType {
  if (type.kind === "array") return arrayType(nullableType(type.element));
  if (type.kind === "map") return mapType(type.key, nullableType(type.value));
  if (type.kind !== "struct") return type;
  return structType(type.fields.map((one) => ({ ...one, type: nullableType(one.type), nullable: true })));
}

/** Whether two types hold the same values. Nullability and the case of field names do not count. */
export function sameType(a: DataType, b: DataType): boolean {
  switch (a.kind) {
    case "decimal":
      return b.kind === "decimal" && a.precision === b.precision && a.scale === b.scale;
    case "yearMonth":
    case "dayTime":
      return b.kind === a.kind && a.from === b.from && a.to === b.to;
    case "array":
      return b.kind === "array" && sameType(a.element, b.element);
    case "map":
      return b.kind === "map" && sameType(a.key, b.key) && sameType(a.value, b.value);
    case "struct":
      return (
        b.kind === "struct" &&
        a.fields.length === b.fields.length &&
        a.fields.every((one, i) => sameField(one, b.fields[i]))
      );
    default:
      return a.kind === b.kind;
  }
}

function sameField(a: Field, b: Field): boolean {
  return a.name.toLowerCase() === b.name.toLowerCase() && sameType(a.type, b.type);
}

/** Spark's `simpleString`: `array<decimal(10,2)>`. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `decimal(${type.precision},${type.scale})`;
    case "yearMonth":
    case "dayTime":
      return type.from === type.to ? `interval ${type.from}` : `interval ${type.from} to ${type.to}`;
    case "array":
      return `array<${typeName(type.element)}>`;
    case "map":
      return `map<${typeName(type.key)},${typeName(type.value)}>`;
    case "struct":
      return `struct<${type.fields.map((one) => `${one.name}:${typeName(one.type)}`).join(",")}>`;
    default:
      return type.kind;
  }
}
