import { parseDataType, parseSchema } from "../../sql/parser/parse.js";
import type * as plain from "../../sql/types/data-type.js";
import { invalidArgument } from "./arguments.js";
import * as types from "./types.js";

/** The engine's form of a type that a user gave. */
export function plainType(given: string | types.DataType): plain.DataType {
  if (typeof given === "string") return parseDataType(given);
  if (given instanceof types.DataType) return given.toPlain();
  throw invalidArgument("A type", 'a string such as "int", or an object such as new types.IntegerType()', given);
}

export function plainSchema(given: string | types.StructType): plain.StructType {
  if (typeof given === "string") return parseSchema(given);
  if (given instanceof types.StructType) return given.toPlain();
  throw invalidArgument("A schema", 'a string such as "id INT, name STRING", or a types.StructType', given);
}

const SIMPLE_TYPES: Record<plain.SimpleKind, new () => types.DataType> = {
  void: types.NullType,
  boolean: types.BooleanType,
  tinyint: types.ByteType,
  smallint: types.ShortType,
  int: types.IntegerType,
  bigint: types.LongType,
  float: types.FloatType,
  double: types.DoubleType,
  string: types.StringType,
  binary: types.BinaryType,
  date: types.DateType,
  timestamp: types.TimestampType,
  timestamp_ntz: types.TimestampNTZType,
  interval: types.CalendarIntervalType,
};

export function publicSchema({ fields }: plain.StructType): types.StructType {
  return new types.StructType(
    fields.map(
      ({ name, type, nullable, metadata }) => new types.StructField(name, publicType(type), nullable, metadata),
    ),
  );
}

function publicType(type: plain.DataType): types.DataType {
  switch (type.kind) {
    case "decimal":
      return new types.DecimalType(type.precision, type.scale);
    case "yearMonth": {
      const { units } = types.YearMonthIntervalType;
      return new types.YearMonthIntervalType(units.indexOf(type.from), units.indexOf(type.to));
    }
    case "dayTime": {
      const { units } = types.DayTimeIntervalType;
      return new types.DayTimeIntervalType(units.indexOf(type.from), units.indexOf(type.to));
    }
    case "array":
      return new types.ArrayType(publicType(type.element), type.containsNull);
    case "map":
      return new types.MapType(publicType(type.key), publicType(type.value), type.valueContainsNull);
    case "struct":
      return publicSchema(type);
    default:
      return new SIMPLE_TYPES[type.kind]();
  }
}
