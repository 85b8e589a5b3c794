import { SparkError } from "../../../errors.js";
import { type DataType, nullableType, type StructType, typeName } from "../../../sql/types/data-type.js";
import { BATCH_ROWS } from "../../columns/vector.js";

/** Text can lack any value, whatever a user's schema promises. */
export function nullableSchema(schema: StructType): StructType {
  return nullableType(schema) as StructType;
}

export function checkColumnTypes(
  format: string,
  { fields }: StructType,
  holds: (type: DataType) => boolean,
  advice: string,
): void {
  const other = fields.find(({ type }) => !holds(type));
  if (other === undefined) return;
  throw new SparkError(
    "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
    `${format} cannot hold the column \`${other.name}\` of the type ${typeName(other.type)}. ${advice}`,
  );
}

export function noSchema(format: string): SparkError {
  return new SparkError("UNABLE_TO_INFER_SCHEMA", `There is no ${format} file to infer a schema from. Give a schema.`);
}

const BATCH_CELLS = 2 ** 20;

/** Fewer rows for a wide table, so that a batch's memory is bounded. */
export function batchRowsFor(columns: number): number {
  return Math.max(Math.min(BATCH_ROWS, Math.floor(BATCH_CELLS / Math.max(columns, 1))), 1);
}
