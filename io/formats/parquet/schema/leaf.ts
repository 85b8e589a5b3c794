import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  FLOAT,
  INT,
  INTERVAL,
  MAX_PRECISION,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  VOID,
} from "../../../../sql/types/data-type.js";
import { damaged } from "../../../binary/damage.js";
import { type Annotation, Physical, type SchemaElement } from "../metadata/model.js";

/** A column that holds values, as plain data. */
export interface Leaf {
  /** The position of its chunk in each row group. */
  readonly index: number;
  /** From the top down. */
  readonly names: readonly string[];
  readonly physical: number;
  /** The bytes of one value, or 0 for booleans and byte arrays. */
  readonly width: number;
  readonly annotation: Annotation;
  readonly maxDefinition: number;
  readonly maxRepetition: number;
  /** The type that the file gives it. */
  readonly type: DataType;
  /** Whether days before October 1582 are counted in the Julian calendar, as by Spark 2. */
  readonly julian: boolean;
}

const WIDTHS = [0, 4, 8, 12, 4, 8, 0];
const TIME_OF_DAY: DataType = { kind: "dayTime", from: "hour", to: "second" };

export function widthOf({ name, physical = -1, fixedLength = 0 }: SchemaElement): number {
  if (physical === Physical.fixedBytes && fixedLength > 0) return fixedLength;
  return WIDTHS[physical] ?? damaged(`column \`${name}\` has no known type`);
}

/** An annotation that does not suit the physical type is passed over. */
export function leafTypeOf({ physical, annotation, fixedLength }: SchemaElement): DataType {
  if (annotation.kind === "null") return VOID;
  if (physical === Physical.boolean) return BOOLEAN;
  if (physical === Physical.float) return FLOAT;
  if (physical === Physical.double) return DOUBLE;
  if (physical === Physical.int96) return TIMESTAMP;
  if (annotation.kind === "decimal") {
    const { precision, scale } = annotation;
    if (precision < 1 || scale < 0 || scale > precision) damaged(`it has a decimal(${precision},${scale})`);
    return decimalType(precision, scale);
  }
  if (physical === Physical.int32) return int32Type(annotation);
  if (physical === Physical.int64) return int64Type(annotation);
  const length = physical === Physical.fixedBytes ? fixedLength : undefined;
  if (annotation.kind === "string" || (annotation.kind === "uuid" && length === 16)) return STRING;
  if (annotation.kind === "float16" && length === 2) return FLOAT;
  return annotation.kind === "interval" && length === 12 ? INTERVAL : BINARY;
}

/** Whether the engine has a type that holds the column's values. */
export function isReadable({ type }: Leaf): boolean {
  return type.kind !== "decimal" || type.precision <= MAX_PRECISION;
}

function int32Type(annotation: Annotation): DataType {
  if (annotation.kind === "date") return DATE;
  if (annotation.kind === "time") return TIME_OF_DAY;
  if (annotation.kind !== "integer") return INT;
  const bits = annotation.signed ? annotation.bits : annotation.bits * 2;
  if (bits <= 16) return bits === 8 ? TINYINT : SMALLINT;
  return bits === 32 || annotation.signed ? INT : BIGINT;
}

function int64Type(annotation: Annotation): DataType {
  if (annotation.kind === "timestamp") return annotation.utc ? TIMESTAMP : TIMESTAMP_NTZ;
  if (annotation.kind === "time") return TIME_OF_DAY;
  return isUnsigned(annotation) ? decimalType(20, 0) : BIGINT;
}

export function isUnsigned(annotation: Annotation): boolean {
  return annotation.kind === "integer" && !annotation.signed;
}
